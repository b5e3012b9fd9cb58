//! An analysis with the keywords of the call that made it.

use std::sync::Arc;

use cover_analysis::{Analysis, Polygons, Run, Tiles};
use disccover::front::{for_candidates, guessed_radius, input_json, longest, unused_radius};
use geom_core::CancelToken;
use numpy::PyReadonlyArray2;
use pyo3::prelude::*;

use crate::answer::Answer;
use crate::failure::{Failure, warning};
use crate::inputs::{Given, Input, rows};
use crate::keywords::Keywords;
use crate::work::{Stops, work};
use crate::{coverage, plans};

#[pyclass(frozen, module = "disccover._engine")]
pub(crate) struct Scene {
    analysis: Arc<Analysis>,
    keywords: Arc<Keywords>,
}

/// What a question is asked with.
pub(crate) struct Asked<'a> {
    pub(crate) analysis: &'a Arc<Analysis>,
    pub(crate) keywords: &'a Keywords,
    pub(crate) run: Run,
}

/// For a plan, the circles are those that exist, and the radius is that of the new ones.
fn build(
    [circles, region, weights, candidates]: [Option<Input>; 4],
    keywords: &Keywords,
    is_plan: bool,
) -> Result<Analysis, Failure> {
    let (mut builder, mut options) =
        (Analysis::builder().earth(keywords.earth()), keywords.table()?);
    if is_plan {
        let goal = keywords.goal()?;
        options.default_radius = goal.radius.or(goal.radii.first().copied());
        builder = builder.new_radius(options.default_radius);
    } else {
        (options.radius, options.default_radius) =
            (keywords.radius()?, longest(&keywords.radius_steps()?));
    }
    if let Some(own) = candidates {
        let options = keywords.candidates()?.over(options.clone(), circles.is_some());
        builder = builder.candidates(for_candidates(own.circles(&options))?);
    }
    if let Some(own) = circles {
        // A file with no rows is a mistake, and a table with none is what a filter has left.
        let may_be_empty = is_plan || !matches!(own, Input::Path(_));
        let own = own.circles(&options)?;
        builder = if may_be_empty { builder.existing(own) } else { builder.circles(own) };
    }
    if let Some(own) = region {
        builder =
            builder.region(Polygons::from_source(own.source("region")?, &keywords.region()?)?);
    }
    if let Some(own) = weights {
        builder =
            builder.weights(own.weights(&keywords.weights()?)?.with_density(keywords.density));
    }
    Ok(builder.build()?.with_depth(keywords.depth.unwrap_or(1)))
}

impl Scene {
    /// Asks a question, and adds to its answer what is known of the scene by then.
    fn ask(
        &self,
        py: Python<'_>,
        stops: &Stops,
        question: impl FnOnce(Asked<'_>) -> Result<Answer, Failure> + Send,
    ) -> PyResult<Answer> {
        let (analysis, keywords) = (&self.analysis, &*self.keywords);
        let mut answer = work(py, keywords.threads, stops, || {
            question(Asked { analysis, keywords, run: keywords.run(stops) })
        })?;
        let read = [
            ("circles", analysis.circles_summary()),
            ("candidates", analysis.candidates_summary()),
            ("region", analysis.region_summary()),
            ("weights", analysis.weights_summary()),
        ];
        let read = || read.iter().filter_map(|(role, own)| Some((role, own.as_ref()?)));
        answer.key("inputs", read().map(|(role, own)| input_json(role, own)).collect::<Vec<_>>());
        answer.key("skipped_rows", read().map(|own| own.1.skipped_rows).sum::<usize>());
        let unused = keywords.radius()?.and_then(|_| unused_radius(analysis));
        let doubt = unused.or(guessed_radius(analysis, &keywords.goal()?.radii));
        answer.key(
            "warnings",
            analysis.warnings().iter().chain(&doubt).map(warning).collect::<Vec<_>>(),
        );
        answer.key("unit", analysis.units().area_name());
        answer.key("length_unit", analysis.units().length_symbol());
        answer.key("crs", analysis.crs().map(|own| own.identifier()));
        if let Some(early) = &stops.early {
            answer.key("interrupted", early.is_cancelled());
        }
        Ok(answer)
    }
}

fn search() -> Stops {
    Stops { early: Some(CancelToken::new()), ..Stops::default() }
}

#[pymethods]
impl Scene {
    #[new]
    fn new(
        py: Python<'_>,
        inputs: [Option<Given<'_>>; 4],
        keywords: &str,
        is_plan: bool,
    ) -> PyResult<Self> {
        let keywords: Keywords = keywords.parse()?;
        let [circles, region, weights, candidates] =
            inputs.map(|own| own.map(Given::copied).transpose());
        let inputs = [circles?, region?, weights?, candidates?];
        let analysis =
            work(py, keywords.threads, &Stops::default(), || build(inputs, &keywords, is_plan))?;
        Ok(Self { analysis: analysis.into(), keywords: keywords.into() })
    }

    fn area(&self, py: Python<'_>) -> PyResult<Answer> {
        self.ask(py, &Stops::default(), coverage::area)
    }

    /// The figures of `area`, with no groups or steps.
    fn whole(&self, py: Python<'_>) -> PyResult<Answer> {
        self.ask(py, &Stops::default(), |Asked { analysis, run, .. }| {
            let mut answer = Answer::default();
            answer.coverage(&*analysis.area(&run)?);
            Ok(answer)
        })
    }

    fn per_circle(&self, py: Python<'_>) -> PyResult<Answer> {
        self.ask(py, &Stops::default(), coverage::per_circle)
    }

    fn per_point(&self, py: Python<'_>) -> PyResult<Answer> {
        self.ask(py, &Stops::default(), coverage::per_point)
    }

    fn shapes(&self, py: Python<'_>, are_gaps: bool) -> PyResult<Answer> {
        self.ask(py, &Stops::default(), |asked| coverage::shapes(asked, are_gaps))
    }

    fn overlaps(&self, py: Python<'_>) -> PyResult<Answer> {
        self.ask(py, &Stops::default(), coverage::overlaps)
    }

    fn boolean(&self, py: Python<'_>) -> PyResult<Answer> {
        self.ask(py, &Stops::default(), coverage::boolean)
    }

    fn site(&self, py: Python<'_>) -> PyResult<Answer> {
        self.ask(py, &search(), plans::site)
    }

    fn place(&self, py: Python<'_>) -> PyResult<Answer> {
        self.ask(py, &search(), plans::place)
    }

    /// The circles in the scene's own units, with their positions, and their values of `circles_by`.
    fn rows(&self, py: Python<'_>) -> PyResult<Answer> {
        self.ask(py, &Stops::default(), |Asked { analysis, keywords, .. }| {
            let (mut answer, all) = (Answer::default(), 0..analysis.circle_count());
            answer.numbers("rows", analysis.circle_rows().into_flattened());
            answer.integers("position", all.clone().map(|own| analysis.circle_position(own)));
            if let Some(field) = &keywords.circles_by {
                answer.texts(
                    "group",
                    all.map(|own| analysis.circle_field(field, own).unwrap_or_default().into()),
                );
            }
            Ok(answer)
        })
    }

    /// The same region and weights under other circles, which are as `rows` gives them.
    fn with_rows(&self, py: Python<'_>, circles: PyReadonlyArray2<'_, f64>) -> PyResult<Self> {
        let circles = rows(&circles)?;
        let analysis = work(py, Some(1), &Stops::default(), || {
            Ok(self.analysis.with_circle_rows(&circles)?)
        })?;
        Ok(Self { analysis: analysis.into(), keywords: self.keywords.clone() })
    }

    /// Deals the circles to the tiles that each own at most `most` of the `sample`'s.
    fn deal(
        &self,
        py: Python<'_>,
        sample: PyReadonlyArray2<'_, f64>,
        most: usize,
    ) -> PyResult<Answer> {
        let sample = rows(&sample)?;
        self.ask(py, &Stops::default(), |Asked { analysis, .. }| {
            let (tiles, mut answer) =
                (Tiles::new(&analysis.with_circle_rows(&sample)?, most), Answer::default());
            let dealt = tiles.deal(analysis);
            answer.key("tiles", tiles.count());
            answer.integers("circle", dealt.iter().map(|own| own.circle));
            answer.integers("tile", dealt.iter().map(|own| own.tile as usize));
            answer.integers("is_owned", dealt.iter().map(|own| usize::from(own.is_owned)));
            Ok(answer)
        })
    }
}
