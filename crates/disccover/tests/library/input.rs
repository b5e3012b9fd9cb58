//! Which space an input is in, and what is said of a bad one.

use std::f64::consts::PI;

use disccover::geo_types::{Point, Rect};
use disccover::{
    Analysis, AnalysisBuilder, Circle, Circles, Earth, Length, Region, Run, Unit, WarningKind,
};

use crate::assert_near;

fn square() -> Rect {
    Rect::new((0.0, 0.0), (4.0, 4.0))
}

#[test]
fn the_circles_decide_the_space_and_else_the_radius_or_the_earth() {
    let space = |builder: AnalysisBuilder| builder.region(square()).build().unwrap().earth();
    let (new, centers) = (Analysis::builder, [Point::new(1.0, 1.0)]);
    let on_sphere = vec![Earth::Sphere.circle(1.0, 1.0, 5.0).unwrap()];
    for (builder, expected) in [
        (new(), None),
        (new().circles(Circles::xy([(1.0, 1.0, 1.0)])).new_radius(Length::km(1.0)), None),
        (new().circles(vec![Circle::new(1.0, 1.0, 1.0).unwrap()]), None),
        (new().circles(Circles::around(centers, 1.0)), None),
        (new().new_radius(Length::from(1.0)), None),
        (new().circles(Circles::around(centers, Length::km(1.0))), Some(Earth::Wgs84)),
        (new().circles(Circles::lon_lat([[1.0, 1.0, 9.0]], Unit::M)), Some(Earth::Wgs84)),
        (new().new_radius(Length::km(1.0)), Some(Earth::Wgs84)),
        (new().earth(Earth::Unit), Some(Earth::Unit)),
        (new().circles(on_sphere), Some(Earth::Sphere)),
    ] {
        assert_eq!(space(builder.clone()), expected, "{builder:?}");
    }
}

#[test]
fn radii_are_converted_to_the_surfaces_unit() {
    let area = |radius: &str| {
        let circles = Circles::around([(10.0, 50.0)], radius.parse::<Length>().unwrap());
        let analysis = Analysis::builder().circles(circles).earth(Earth::Sphere).build().unwrap();
        analysis.area(&Run::default()).unwrap().covered()
    };
    let expected = 2.0 * PI * 6371.0088f64.powi(2) * (1.0 - (1609.344 / 6371.0088f64).cos());
    for radius in ["1000mi", "1609.344km", "1609344m"] {
        assert_near(area(radius), expected, 1e-12);
    }
}

#[test]
fn bad_input_is_refused_with_its_place_and_no_flag() {
    let new = Analysis::builder;
    let in_km = || Circles::around([(1.0, 1.0)], Length::km(1.0));
    let flat = Region::polygon([(0.0, 0.0), (1.0, 0.0), (0.0, 1.0)]).unwrap();
    let round = Earth::Sphere.region([disccover::Rect::new((0.0, 0.0), (1.0, 1.0))]).unwrap();
    for (builder, words) in [
        (new().circles(Circles::xy([[0.0; 3], [0.0, f64::NAN, 1.0]])), "circles: at index 1"),
        (new().circles(Circles::lon_lat([[10.0, 95.0, 1.0]], Unit::KM)), "swapped"),
        (new().circles(Circles::xy([[0.0; 3]]).with_ids(["a", "b"])), "2 ids for 1 circles"),
        (new().circles(in_km()).earth(Earth::Unit), "`earth = \"sphere\"`"),
        (new().circles(Circles::around([(1.0, 1.0)], 1.0)).earth(Earth::Wgs84), "needs a unit"),
        (new().circles(in_km()).region(flat), "region: it is a `Region` of the plane"),
        (new().circles(in_km()).region(round.clone()).earth(Earth::Wgs84), "one Earth"),
        (new().circles(Circles::xy([[0.0; 3]])).region(round), "in the plane"),
        (new().region(Rect::new((0.0, 0.0), (0.0, 1.0))), "region: the region has no area"),
    ] {
        let said = builder.build().unwrap_err().to_string();
        assert!(said.contains(words) && !said.contains("--"), "{said}");
    }
}

#[test]
fn warnings_are_values_and_come_once() {
    let bow_tie = disccover::Polygon::new([(10.0, 50.0), (12.0, 52.0), (12.0, 50.0), (10.0, 52.0)]);
    let swapped = Circles::around([(51.0, 10.2)], Length::km(20.0));
    let analysis = Analysis::builder().circles(swapped);
    let analysis = analysis
        .region(disccover::Polygons::from(bow_tie).with_edges(disccover::Edges::Geodesic))
        .build()
        .unwrap();
    let kinds = || analysis.warnings().iter().map(|warning| warning.kind()).collect::<Vec<_>>();
    assert_eq!(kinds(), [WarningKind::Ring, WarningKind::SuspectRow]);
    analysis.gaps(None, &Run::default()).unwrap();
    assert_eq!(kinds(), [WarningKind::Ring, WarningKind::SuspectRow, WarningKind::NoContact]);
    analysis.area(&Run::default()).unwrap();
    assert_eq!(kinds().len(), 3);
    assert!(analysis.warnings()[2].to_string().contains("coordinates swapped"));

    let flat = Analysis::builder().circles(Circles::xy([[0.0; 3]])).earth(Earth::Sphere);
    let unused = flat.build().unwrap().warnings().remove(0);
    assert_eq!(unused.kind(), WarningKind::Unused);
    assert!(unused.worded(|setting| format!("<{}>", setting.name())).contains("<earth>"));
}

/// On a sphere a box has the area R² Δλ (sin φ₂ − sin φ₁).
#[test]
fn a_rectangle_on_the_earth_lies_between_parallels() {
    for [west, south, east, north] in [
        [-125.0, 25.0, -66.0, 49.0],
        [-100.0, -30.0, 100.0, 30.0],
        [170.0, -50.0, 190.0, -30.0],
        [-180.0, 66.5, 180.0, 90.0],
        [0.0, -90.0, 20.0, 90.0_f64],
    ] {
        let builder = Analysis::builder().region(Rect::new((west, south), (east, north)));
        let analysis = builder.earth(Earth::Unit).build().unwrap();
        let height = north.to_radians().sin() - south.to_radians().sin();
        let area = analysis.scene().unwrap().region_area().unwrap();
        assert_near(area, (east - west).to_radians() * height, 1e-7);
        assert_eq!(analysis.warnings(), []);
    }
}

#[test]
fn a_radius_that_lost_its_unit_draws_a_warning() {
    let warnings = |circles: Circles| {
        let builder = Analysis::builder().region(Rect::new((9.0, 49.0), (12.0, 51.0)));
        builder.circles(circles).build().unwrap().warnings()
    };
    let centers = [(10.1, 50.2), (10.5, 50.6)];
    assert_eq!(warnings(Circles::around(centers, 50.0))[0].kind(), WarningKind::Coordinates);
    assert_eq!(warnings(Circles::around(centers, 0.5)), []);
    assert_eq!(warnings(Circles::around(centers, Length::km(50.0))), []);
}

#[test]
fn added_circles_keep_their_ids_and_end_the_warning_of_no_contact() {
    let far = Circles::xy([(50.0, 50.0, 1.0)]).with_ids(["far"]);
    let before = Analysis::builder().circles(far).region(square()).build().unwrap();
    before.area(&Run::default()).unwrap();
    assert_eq!(before.warnings()[0].kind(), WarningKind::NoContact);
    let after = before.with_added(Circles::xy([(2.0, 2.0, 1.0)]).with_ids(["new"])).unwrap();
    let after = after.with_added(Circles::xy([(2.0, 2.0, 0.5)])).unwrap();
    assert_eq!([0, 1, 2].map(|index| after.id(index)), ["far", "new", "3"]);
    assert_eq!(after.warnings(), []);
}
