//! The weights that are covered, each circle's part in them, and each point's standing.

use area_exact::weighed;
use area_exact::weights::Weight;
use geom_core::kernel::messages::excerpt;
use geom_core::problems::{AreaAnswer, Scene};
use geom_core::{Context, InputError, Point, Warning, WarningKind};

use super::coverage::CoveredWeight;
use crate::analysis::Analysis;
use crate::error::Error;
use crate::input::Weighing;
use crate::run::Run;

/// One circle's part in the covered weight.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CircleWeight {
    /// The weight of the region in its disk.
    pub weight: f64,
    /// The weight in its disk and no other, which would be lost with it.
    pub lost_if_removed: f64,
}

/// How one of the weights' points stands to the circles.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PointReach {
    /// How many circles reach it.
    pub reached_by: usize,
    /// The index of the circle whose centre is nearest, with the distance to that centre; none if
    /// there are no circles.
    pub nearest: Option<(usize, f64)>,
    /// Whether it is in the region or on its boundary. With no region, it is.
    pub is_in_region: bool,
}

/// How a scene stands to its analysis's own.
#[derive(Clone, Copy)]
pub(super) enum Scope<'a> {
    /// It is that one.
    Whole,
    /// It has other circles.
    Circles,
    /// Its region is a part of this scene's.
    PartOf(&'a Scene),
}

impl Analysis {
    fn weighing(&self, question: &str) -> Result<&Weighing, Error> {
        self.weights.as_deref().ok_or_else(|| {
            Error::request(format!("there are no weights to give {question} for"), "give {weights}")
        })
    }

    /// Each circle's weight in the region, and the weight that would be lost with it, in their
    /// order. Only the context of `run` is used.
    ///
    /// # Errors
    /// There are no weights, a raster cannot be read, or the work was cancelled.
    pub fn per_circle_weights(&self, run: &Run) -> Result<Vec<CircleWeight>, Error> {
        let (scene, weight, context) =
            (self.scene()?, &self.weighing("figures of each circle")?.weight, run.context());
        let figures = weighed::per_circle(scene, weight, context)?;
        Ok(figures
            .into_iter()
            .map(|[weight, lost_if_removed]| CircleWeight { weight, lost_if_removed })
            .collect())
    }

    /// How each of the weights' points stands to the circles, in their order.
    ///
    /// # Errors
    /// The weights are no points, or the work was cancelled.
    pub fn per_point(&self, run: &Run) -> Result<Vec<PointReach>, Error> {
        let Weight::Points(points) = &*self.weighing("figures of each point")?.weight else {
            return Err(Error::request(
                "the weights are a raster or polygons, and have no points",
                "for figures of each point, give points as {weights}",
            ));
        };
        #[cfg(feature = "files")]
        self.warn(self.doubt_of_multipoints());
        let (scene, mut in_region) = (self.scene()?, vec![false; points.points().len()]);
        points.within(scene, None).into_iter().for_each(|point| in_region[point] = true);
        let found =
            area_exact::weights::nearest(scene, points, run.context())?.into_iter().zip(in_region);
        Ok(found
            .map(|(own, is_in_region)| PointReach {
                reached_by: own.reached_by,
                nearest: own.circle,
                is_in_region,
            })
            .collect())
    }

    /// The names of the columns of a file of weighted points, and each point's cells in them.
    #[cfg(feature = "files")]
    pub fn point_rows(&self) -> Option<(&[String], impl Iterator<Item = Vec<&str>>)> {
        let crate::input::Origin::Rows(sites, names) = &self.weights.as_ref()?.origin else {
            return None;
        };
        let cells = move |row| {
            names.iter().map(|name| sites.field(name, row).unwrap_or_default()).collect()
        };
        Some((names, (0..sites.len()).map(cells)))
    }

    /// Reads a raster through, unless that has been done, so that the threads of a question need
    /// not each do so.
    pub(super) fn prepare_weights(&self, context: &Context) -> Result<(), Error> {
        self.weights
            .iter()
            .try_for_each(|own| own.weight.total(&context.quiet()).map(drop).map_err(Error::from))
    }

    /// The covered weight, if there are weights. It is found sooner given the exact `areas`.
    pub(super) fn weigh(
        &self,
        scene: &Scene,
        scope: Scope<'_>,
        areas: Option<&AreaAnswer>,
        context: &Context,
    ) -> Result<Option<CoveredWeight>, Error> {
        let Some(weights) = &self.weights else { return Ok(None) };
        let all = weights.weight.total(&context.stage(0.0, 0.6))?;
        #[cfg(feature = "files")]
        self.warn(weights.warnings());
        let areas =
            areas.cloned().map_or_else(|| area_exact::area_in(scene, &context.quiet()), Ok)?;
        let whole = if let Scope::PartOf(whole) = scope { Some(whole) } else { None };
        let found =
            weighed::by_depth(scene, whole, &weights.weight, &areas, &context.stage(0.6, 1.0))?;
        if let Scope::Whole = scope {
            let strays = || self.strays(&weights.weight);
            let doubts = doubts(&found, all, areas.covered() > 0.0, strays);
            self.warn(
                doubts
                    .map(|(kind, text)| Warning::new(kind, InputError::new(weights.name(), text))),
            );
        }
        Ok(Some(CoveredWeight { at_least: found.at_least, total: found.total }))
    }

    /// Names the circles whose centres lie beyond a raster, as that of a mistyped row does.
    fn strays(&self, weight: &Weight) -> Option<String> {
        let Weight::Spread(spread) = weight else { return None };
        let rows = self.circle_rows().into_iter().enumerate();
        let mut strays = rows.filter(|(_, [x, y, _])| spread.stops_short_of(Point::new(*x, *y)));
        let (first, [x, y, _]) = strays.next()?;
        let more = match strays.count() {
            0 => String::new(),
            count => format!(", and so are {count} more"),
        };
        let id = excerpt(&self.id(first)).to_string();
        Some(format!(
            "the centre of circle {id}, at ({x}, {y}), is off it{more}; nothing is counted beyond it"
        ))
    }
}

/// What is odd in an answer, beside `all` the weight that there is.
fn doubts(
    found: &weighed::ByDepth,
    all: f64,
    covers_ground: bool,
    strays: impl FnOnce() -> Option<String>,
) -> impl Iterator<Item = (WarningKind, String)> {
    /// Less than this share outside the region is not worth a warning.
    const SLIGHT: f64 = 1e-3;
    let check = "check that both use one coordinate system, and that x and y are not swapped";
    let (outside, is_met) = (all - found.total, found.at_least[0] > 0.0);
    let apart = match () {
        () if all == 0.0 => {
            Some("it holds no weight at all; check its field or band, and its nodata value".into())
        }
        () if found.total == 0.0 => Some(format!("none of its weight is in the region; {check}")),
        () if !is_met && covers_ground => {
            Some(format!("no circle reaches any of its weight; {check}"))
        }
        () => None,
    };
    let left_out = (found.total > 0.0 && outside > SLIGHT * all).then(|| {
        let digits = if outside < 100.0 { 3 } else { 0 };
        format!("{:.1} % of its weight ({outside:.digits$} of {all:.digits$}) is outside the region, and is not counted; if it should be, give a finer or wider outline", 100.0 * outside / all)
    });
    let beyond = (found.goes_beyond && is_met).then(|| {
        strays().unwrap_or_else(|| "the circles reach beyond it, where nothing is counted".into())
    });
    [
        (WarningKind::NoContact, apart),
        (WarningKind::Unused, left_out),
        (WarningKind::Coordinates, beyond),
    ]
    .into_iter()
    .filter_map(|(kind, text)| Some((kind, text?)))
}
