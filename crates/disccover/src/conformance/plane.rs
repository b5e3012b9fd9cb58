//! The cases of `Area`, `Site` and `Place`, and how an answer to one is judged.

use std::f64::consts::PI;

use area_baselines::slabs;
use geom_core::problems::{
    Area, AreaAnswer, AreaInput, Goal, Place, PlaceAnswer, PlaceInput, Site, SiteAnswer, SiteInput,
};
use geom_core::{Circle, MethodError, Polygon, Rect, Region, scenes};

use super::{depths_error, sealed};

/// A square field with a pond and an island beside it, at `offset` from the origin.
fn field(offset: f64) -> Result<Region, MethodError> {
    let square = |low: f64, high: f64| {
        Rect::new((offset + low, offset + low), (offset + high, offset + high))
    };
    Ok(Region::new([
        Polygon::from(square(0.0, 6.0)).with_hole(square(2.0, 3.0).corners()),
        square(6.5, 8.0).into(),
    ])?)
}

pub(super) fn disks(offset: f64, list: &[(f64, f64, f64)]) -> Result<Vec<Circle>, MethodError> {
    Ok(list
        .iter()
        .map(|&(x, y, radius)| Circle::new(offset + x, offset + y, radius))
        .collect::<Result<_, _>>()?)
}

pub(super) const SPREAD: [(f64, f64, f64); 3] = [(2.0, 2.0, 2.5), (6.0, 6.0, 1.5), (4.0, 1.0, 2.0)];

impl sealed::Cases for Area {
    fn cases() -> Result<Vec<(&'static str, AreaInput)>, MethodError> {
        let ties =
            [(3.0, 3.0, 3.0), (3.0, 3.0, 3.0), (4.0, 3.0, 2.0), (7.0, 3.0, 1.0), (1.0, 1.0, 0.0)];
        let on_field = |offset, list: &[_]| {
            Ok::<_, MethodError>(AreaInput::new(disks(offset, list)?).within(field(offset)?))
        };
        Ok(vec![
            ("a random scene", scenes::synthetic(1, 12, 8)?),
            ("a hole and two parts", on_field(0.0, &SPREAD)?),
            ("UTM-sized coordinates", on_field(6e6, &SPREAD)?),
            ("repeated, tangent and empty disks", on_field(0.0, &ties)?),
            ("no circles", on_field(0.0, &[])?),
            ("a disk that misses", on_field(0.0, &[(20.0, 0.0, 1.0)])?),
            ("no region", AreaInput::new(disks(0.0, &SPREAD)?)),
            ("depth 2", on_field(0.0, &SPREAD)?.with_depth(2)),
        ])
    }

    fn error(input: &AreaInput, answer: &AreaAnswer) -> Result<f64, String> {
        depths_error(answer, input.depth(), &slabs::in_plane(input.circles(), input.region()))
    }
}

impl sealed::Cases for Site {
    fn cases() -> Result<Vec<(&'static str, SiteInput)>, MethodError> {
        let on_field = |offset, radius: f64| {
            let open = area_exact::uncovered(
                &AreaInput::new(disks(offset, &SPREAD)?).within(field(offset)?),
            );
            SiteInput::new(open, radius, Some(0.02 * PI * radius * radius))
        };
        Ok(vec![
            ("arcs, a hole and several parts", on_field(0.0, 1.5)?),
            ("UTM-sized coordinates", on_field(6e6, 1.5)?),
            ("a disk that fits whole", on_field(0.0, 0.4)?),
            ("a disk that holds everything", on_field(0.0, 9.0)?),
        ])
    }

    /// How far the gain is from the true one at that centre, over the disk's area.
    fn error(input: &SiteInput, answer: &SiteAnswer) -> Result<f64, String> {
        let gain_at = |center: geom_core::Point| {
            let disk = Circle::new(center.x, center.y, input.radius())
                .map_err(|error| error.to_string())?;
            Ok::<_, String>(overlap_gpu::shared_area(input.domain(), &disk))
        };
        let disk = PI * input.radius().powi(2);
        if answer.upper_bound() - answer.gain() > input.epsilon() {
            return Err("the bound is more than epsilon above the gain".into());
        }
        for i in 0..900 {
            let center =
                input.domain().bounds().at(f64::from(i % 30) / 29.0, f64::from(i / 30) / 29.0);
            if gain_at(center)? > answer.upper_bound() + 1e-9 * disk {
                return Err(format!(
                    "a disk at ({}, {}) gains more than the bound",
                    center.x, center.y
                ));
            }
        }
        Ok((answer.gain() - gain_at(answer.center())?).abs() / disk)
    }
}

/// In each case, the disks can lie in the region without overlapping.
impl sealed::Cases for Place {
    fn cases() -> Result<Vec<(&'static str, PlaceInput)>, MethodError> {
        let square = |low: f64| Region::new([Rect::new((low, low), (low + 6.0, low + 6.0))]);
        let most =
            |region, radii: &[f64]| PlaceInput::new(region, Goal::MostCoverage(radii.to_vec()));
        Ok(vec![
            ("a square", most(square(0.0)?, &[1.2; 4])?),
            ("UTM-sized coordinates", most(square(6e6)?, &[1.2; 4])?),
            ("one disk", most(square(0.0)?, &[2.5])?),
            ("a hole and two parts", most(field(0.0)?, &[0.9; 5])?),
            ("unequal radii", most(square(0.0)?, &[2.0, 1.0, 0.5])?),
            (
                "an existing disk",
                most(square(0.0)?, &[1.0; 3])?.with_existing(disks(0.0, &[(1.0, 1.0, 2.0)])?),
            ),
        ])
    }

    /// The share of the disks' area that is wasted.
    fn error(input: &PlaceInput, answer: &PlaceAnswer) -> Result<f64, String> {
        let radii: Vec<f64> = answer.circles().iter().map(Circle::radius).collect();
        if *input.goal() != Goal::MostCoverage(radii.clone()) {
            return Err("the layout does not have the radii asked for, in their order".into());
        }
        if !answer.circles().iter().all(|circle| input.region().contains(circle.center())) {
            return Err("a centre is outside the region; end with `Objective::answer`".into());
        }
        let covered = |layout| area_exact::area(&input.coverage_of(layout)).covered();
        let most: f64 = radii.iter().map(|radius| PI * radius * radius).sum();
        Ok(1.0 - (covered(answer.circles()) - covered(&[])) / most)
    }
}
