//! The cases of `EarthArea`, `Boolean`, `Overlaps`, `Surface` and `Outage`, and how an answer is
//! judged.

use std::collections::BTreeMap;

use area_baselines::slabs::{self, Cells, area_where};
use geom_core::problems::{
    Area, AreaAnswer, Ball, Boolean, BooleanInput, EarthArea, EarthAreaInput, EarthOperand,
    Expression, Operands, Outage, OutageAnswer, OutageInput, Overlap, Overlaps, OverlapsAnswer,
    OverlapsInput, PlaneOperand, Scene, Surface, SurfaceAnswer, SurfaceInput,
};
use geom_core::{Earth, GeoCircle, MethodError, Rect};

use super::plane::{SPREAD, disks};
use super::sealed::Cases;
use super::{depths_error, share_off};

fn cells_on_earth(input: &EarthAreaInput) -> Result<Cells, String> {
    let earth = input.earth().map_err(|error| error.to_string())?;
    Ok(slabs::on_earth(input.circles(), input.region(), earth))
}

/// Three circles about a place, of radii that are these shares of the Earth's.
fn caps(earth: Earth, [lon, lat]: [f64; 2], size: f64) -> Result<Vec<GeoCircle>, MethodError> {
    let cap =
        |(east, south): (f64, f64)| earth.circle(lon + east, lat - south, size * earth.radius());
    Ok([(0.0, 0.0), (9.0, 4.0), (-6.0, 8.0)].into_iter().map(cap).collect::<Result<_, _>>()?)
}

impl Cases for EarthArea {
    fn cases() -> Result<Vec<(&'static str, EarthAreaInput)>, MethodError> {
        let about = |earth, place, size| caps(earth, place, size).map(EarthAreaInput::new);
        let region = Earth::Wgs84.region([Rect::new((5.0, 35.0), (25.0, 50.0))])?;
        Ok(vec![
            ("a sphere", about(Earth::Sphere, [10.0, 45.0], 0.2)?),
            ("a region on WGS84", about(Earth::Wgs84, [10.0, 45.0], 0.1)?.within(region)),
            ("the antimeridian", about(Earth::Wgs84, [178.0, 0.0], 0.2)?),
            ("a pole", about(Earth::Wgs84, [0.0, 90.0], 0.2)?),
            ("caps beyond a hemisphere", about(Earth::Unit, [0.0, 0.0], 2.0)?),
            ("depth 2", about(Earth::Sphere, [10.0, 45.0], 0.2)?.with_depth(2)),
        ])
    }

    fn error(input: &EarthAreaInput, answer: &AreaAnswer) -> Result<f64, String> {
        depths_error(answer, input.depth(), &cells_on_earth(input)?)
    }
}

impl Cases for Boolean {
    fn cases() -> Result<Vec<(&'static str, BooleanInput)>, MethodError> {
        let pose = |text: &str, operands| {
            let expression = Expression::parse(text, |id| id.parse().map_err(|_| String::new()));
            BooleanInput::new(
                expression.map_err(|error| MethodError::Invalid(error.message))?,
                operands,
            )
        };
        let in_plane = |text, offset| {
            pose(
                text,
                Operands::Plane(
                    disks(offset, &SPREAD)?.into_iter().map(PlaneOperand::Disk).collect(),
                ),
            )
        };
        let on_sphere = |text| {
            pose(
                text,
                Operands::Earth(
                    caps(Earth::Unit, [0.0, 0.0], 1.0)?
                        .into_iter()
                        .map(EarthOperand::Cap)
                        .collect(),
                ),
            )
        };
        Ok(vec![
            ("three disks", in_plane("(0 | 1) - 2", 0.0)?),
            ("UTM-sized coordinates", in_plane("0 ^ 1 ^ 2", 6e6)?),
            ("an operand used twice", in_plane("(0 & 2) | (0 - 2)", 0.0)?),
            ("an empty result", in_plane("0 - 0", 0.0)?),
            ("a complement on the sphere", on_sphere("!(0 | 1) | 2")?),
        ])
    }

    fn error(input: &BooleanInput, answer: &AreaAnswer) -> Result<f64, String> {
        // The cases have no operands but circles.
        let cells = match input.operands() {
            Operands::Plane(shapes) => {
                let disk =
                    |shape: &_| if let PlaneOperand::Disk(own) = *shape { Some(own) } else { None };
                slabs::in_plane(&shapes.iter().filter_map(disk).collect::<Vec<_>>(), None)
            }
            Operands::Earth(shapes) => {
                let cap =
                    |shape: &_| if let EarthOperand::Cap(own) = *shape { Some(own) } else { None };
                slabs::on_earth(
                    &shapes.iter().filter_map(cap).collect::<Vec<_>>(),
                    None,
                    input.earth(),
                )
            }
        };
        let truth =
            area_where(&cells, |disks| input.expression().evaluate(|own| disks.contains(&own)));
        Ok(share_off([[answer.covered(), truth]]))
    }
}

impl Cases for Overlaps {
    fn cases() -> Result<Vec<(&'static str, OverlapsInput)>, MethodError> {
        let bare = |offset| {
            disks(offset, &SPREAD).map(|disks| OverlapsInput::new(crate::AreaInput::new(disks)))
        };
        let mut cases = vec![
            ("three disks", bare(0.0)?),
            ("inclusive areas", bare(6e6)?.with_inclusive(true)),
            (
                "the Earth",
                OverlapsInput::new(EarthAreaInput::new(caps(Earth::Wgs84, [10.0, 45.0], 0.2)?)),
            ),
        ];
        cases.extend(
            Area::cases()?.into_iter().map(|(name, input)| (name, OverlapsInput::new(input))),
        );
        Ok(cases)
    }

    /// The sum of all the sets' errors, over the sum of their areas.
    fn error(input: &OverlapsInput, answer: &OverlapsAnswer) -> Result<f64, String> {
        let cells = match input.scene() {
            Scene::Plane(scene) => slabs::in_plane(scene.circles(), scene.region()),
            Scene::Earth(scene) => cells_on_earth(scene)?,
        };
        let mut areas: BTreeMap<(usize, Vec<usize>), [f64; 2]> = BTreeMap::new();
        for (kind, list) in [answer.exclusive(), answer.inclusive()].into_iter().enumerate() {
            list.iter().for_each(|set: &Overlap| {
                areas.entry((kind, set.circles().into())).or_default()[0] += set.area()
            });
        }
        for (disks, area) in cells.iter().filter(|cell| !cell.0.is_empty()) {
            areas.entry((0, disks.clone())).or_default()[1] += area;
            for chosen in 1..if input.wants_inclusive() { 1 << disks.len() } else { 0 } {
                let subset = (0..disks.len())
                    .filter(|place| chosen >> place & 1 == 1)
                    .map(|place| disks[place]);
                areas.entry((1, subset.collect())).or_default()[1] += area;
            }
        }
        Ok(share_off(areas.into_values()))
    }
}

impl Cases for Surface {
    fn cases() -> Result<Vec<(&'static str, SurfaceInput)>, MethodError> {
        let balls = |offset: f64, list: &[([f64; 3], f64)]| {
            let ball = |&(center, radius): &([f64; 3], f64)| {
                Ball::new(center.map(|part| part + offset), radius)
            };
            list.iter().map(ball).collect::<Result<_, _>>().map(SurfaceInput::new)
        };
        let chain = [([0.0; 3], 1.0), ([1.0, 0.5, 0.0], 0.8), ([0.5, 0.0, 1.0], 1.2)];
        let ties =
            [([0.0; 3], 2.0), ([0.0; 3], 2.0), ([1.0, 0.0, 0.0], 1.0), ([3.0, 0.0, 0.0], 1.0)];
        Ok(vec![
            ("three balls", balls(0.0, &chain)?),
            ("large coordinates", balls(6e6, &chain)?),
            ("repeated, inner and tangent balls", balls(0.0, &ties)?),
        ])
    }

    fn error(input: &SurfaceInput, answer: &SurfaceAnswer) -> Result<f64, String> {
        if answer.per_ball().len() != input.balls().len() {
            return Err("the answer does not have an area for each ball".into());
        }
        let free = |(own, ball): (usize, &Ball)| {
            // A direction u from its centre is in another ball, at o from it, if 2r·o·u > |o|² + r²
            // − R².
            let cap = |(other, theirs): (usize, &Ball)| {
                let apart = [0, 1, 2].map(|k| theirs.center()[k] - ball.center()[k]);
                let (distance, radius) = (apart[0].hypot(apart[1]).hypot(apart[2]), ball.radius());
                let offset = (distance.powi(2) + radius.powi(2) - theirs.radius().powi(2))
                    / (2.0 * radius * distance);
                // Of equal balls, the first has the surface.
                let whole = ([0.0, 0.0, 1.0], if other < own { -2.0 } else { 2.0 });
                if theirs == ball { whole } else { (apart.map(|part| part / distance), offset) }
            };
            let caps: Vec<_> = input.balls().iter().enumerate().map(cap).collect();
            ball.radius().powi(2)
                * area_where(&slabs::on_sphere(&caps, None, Earth::Unit), <[usize]>::is_empty)
        };
        let truths = input.balls().iter().enumerate().map(free);
        Ok(share_off(answer.per_ball().iter().zip(truths).map(|(&found, truth)| [found, truth])))
    }
}

impl Cases for Outage {
    fn cases() -> Result<Vec<(&'static str, OutageInput)>, MethodError> {
        let spaced = |spacing| {
            let mut input = OutageInput::default();
            input.spacing = spacing;
            input
        };
        Ok(vec![
            ("the defaults", OutageInput::default()),
            ("a dense grid", spaced(100.0)),
            ("ranges apart", spaced(400.0)),
        ])
    }

    fn error(input: &OutageInput, answer: &OutageAnswer) -> Result<f64, String> {
        let truth = crate::solve::<Self>(input)
            .map_err(|error| format!("the default method failed: {error}"))?;
        Ok(share_off([[answer.success(), truth.success()]]))
    }
}
