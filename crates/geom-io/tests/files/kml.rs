//! KML as Google Earth and GDAL write it.

use geom_io::{Layer, LayerOptions, Length, Sites, Source, Space, TableOptions};

use crate::samples::zipped;

/// A square of area 16 with a hole of area 1, among elements that say nothing of it.
const FIELD: &str = "<Placemark><name><![CDATA[R&D]]> &amp; Co&#233;</name><Polygon><gx:drawOrder>1</gx:drawOrder><extrude/>
    <gx:altitudeMode>relativeToSeaFloor</gx:altitudeMode>
    <innerBoundaryIs><LinearRing><coordinates>1,1 2,1 2,2 1,2 1,1</coordinates></LinearRing></innerBoundaryIs>
    <outerBoundaryIs><LinearRing><coordinates>0, 0, 9 4, 0, 9\n4, 4, 9 0, 4, 9 0, 0, 9</coordinates></LinearRing></outerBoundaryIs>
    </Polygon></Placemark>";

fn document(body: &str) -> String {
    format!(
        "<?xml version=\"1.0\"?><?xml-stylesheet href=\"a.xsl\"?><kml><Document><Style><LineStyle><width/></LineStyle></Style>{body}</Document></kml>"
    )
}

fn link(to: &str) -> String {
    format!("<NetworkLink><Link><href>{to}</href></Link></NetworkLink>")
}

#[test]
fn no_polygon_or_letter_is_lost_and_links_within_an_archive_are_followed() {
    let (root, inner) = (
        document(&(link("layers/a.kml") + &link("elsewhere.kml"))),
        document(&(link("../doc.kml") + FIELD)),
    );
    let archive = zipped(&[("doc.kml", root.as_bytes()), ("layers/a.kml", inner.as_bytes())]);
    let mut layer =
        Layer::read(Source::from_bytes("a.kmz", archive), &LayerOptions::default()).unwrap();
    assert!(
        layer.warnings()[0].contains("1 network link")
            && layer.warnings()[0].contains("elsewhere.kml")
    );
    assert_eq!(layer.region().unwrap().area(), 15.0);
    assert_eq!(layer.groups("name", Space::Plane).unwrap()[0].0, "R&D & Coé");
}

#[test]
fn points_are_used_and_the_rest_is_told_of() {
    let point = |name| {
        format!(
            "<Folder><name>{name}</name><Placemark><Point><coordinates>5,6</coordinates></Point></Placemark></Folder>"
        )
    };
    let others =
        "<Placemark><LineString><coordinates>0,0 1,1</coordinates></LineString></Placemark>
        <PhotoOverlay><Point><coordinates>9,9</coordinates></Point></PhotoOverlay><GroundOverlay/>";
    let source = Source::from_bytes(
        "a.kml",
        document(&[&point("built"), &point("planned"), FIELD, others].concat()),
    );
    let mut options = TableOptions::default();
    options.radius = Some(Length::km(1.0));
    let sites = Sites::read(source.clone(), &options).unwrap();
    let said = sites.warnings().concat();
    assert!(
        sites.len() == 2 && said.contains("1 line and 1 polygon") && said.contains("2 overlays"),
        "{said}"
    );
    options.sheet = Some("planned".into());
    assert_eq!(Sites::read(source, &options).unwrap().len(), 1);
}
