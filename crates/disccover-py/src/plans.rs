//! The questions of where more circles should go.

use std::sync::Arc;

use cover_analysis::{Analysis, Circles, NewCircle, NewSite, Run, SiteRequest};
use disccover::front::{rival_fields, typed};
use serde_json::Value;

use crate::answer::Answer;
use crate::coverage::listed;
use crate::failure::Failure;
use crate::scene::Asked;

fn add_circles(answer: &mut Answer, circles: &[NewCircle], has_weights: bool) {
    answer.key("count", circles.len());
    answer.numbers("x", circles.iter().map(|own| own.center().x));
    answer.numbers("y", circles.iter().map(|own| own.center().y));
    answer.numbers("r", circles.iter().map(NewCircle::radius));
    answer.numbers("lost_if_removed", circles.iter().map(NewCircle::lost_if_removed));
    if has_weights {
        answer.numbers(
            "weight_lost_if_removed",
            circles.iter().filter_map(NewCircle::weight_lost_if_removed),
        );
    }
}

/// The groups of `by`, with the new circles there.
fn add_groups(
    answer: &mut Answer,
    analysis: &Analysis,
    field: Option<&String>,
    new: Circles,
) -> Result<(), Failure> {
    let Some(field) = field else { return Ok(()) };
    answer.key("groups", listed(&analysis.groups_with(new, field, &Run::default())?));
    Ok(())
}

pub(crate) fn site(Asked { analysis, keywords, run }: Asked<'_>) -> Result<Answer, Failure> {
    let radius = keywords
        .radius()?
        .ok_or_else(|| Failure::of_request("give the new circle's `radius=`".into()))?;
    let request = SiteRequest::new(radius)
        .with_count(keywords.count.unwrap_or(1))
        .with_epsilon(keywords.epsilon);
    keywords.by.iter().try_for_each(|field| analysis.check_groups(field))?;
    let (plan, mut answer) = (analysis.sites(&request, &run)?, Answer::default());
    let sites = plan.sites();
    answer.coverage(plan.coverage());
    answer.key("gain", plan.gain());
    add_groups(&mut answer, analysis, keywords.by.as_ref(), plan.to_circles())?;
    answer.key("radius", plan.radius());
    answer.solved_by(&plan, sites.last().map_or(&Default::default(), NewSite::details));
    add_circles(
        &mut answer,
        &sites.iter().map(NewSite::circle).collect::<Vec<_>>(),
        plan.coverage().weight().is_some(),
    );
    answer.numbers("gain", sites.iter().map(NewSite::gain));
    if let Some(bounds) = sites.iter().map(NewSite::upper_bound).collect::<Option<Vec<_>>>() {
        answer.numbers("upper_bound", bounds);
    }
    let (analysis, by) = (Arc::clone(analysis), keywords.by.clone());
    answer.drawn_by(move |title| {
        Ok(analysis.with_borders(analysis.sites_map(&plan, title)?, by.as_deref())?.to_svg())
    });
    Ok(answer)
}

pub(crate) fn place(Asked { analysis, keywords, run }: Asked<'_>) -> Result<Answer, Failure> {
    keywords.by.iter().try_for_each(|field| analysis.check_groups(field))?;
    let (layout, mut answer) = (keywords.goal()?.pursue(analysis, &run)?, Answer::default());
    answer.coverage(layout.coverage());
    answer.key("gain", layout.gain());
    add_groups(&mut answer, analysis, keywords.by.as_ref(), layout.to_circles())?;
    answer.key("radius", layout.radius());
    answer.solved_by(&layout, layout.details());
    add_circles(&mut answer, layout.circles(), layout.coverage().weight().is_some());
    answer.key("upper_bound", layout.upper_bound());
    answer.key("lower_bound", layout.lower_bound());
    if layout.upper_bound().is_some() || layout.lower_bound().is_some() {
        answer.key("optimal", layout.is_optimal());
    }
    if analysis.candidate_count() > 0 {
        let (chosen, all) = (
            || layout.circles().iter().filter_map(NewCircle::candidate),
            0..analysis.candidate_count(),
        );
        let cells = |own| {
            analysis
                .candidate_fields(own)
                .into_iter()
                .map(|field| typed(field.1))
                .collect::<Value>()
        };
        answer.key(
            "names",
            analysis.candidate_fields(0).into_iter().map(|field| field.0).collect::<Value>(),
        );
        answer.key("rivals", rival_fields(analysis));
        answer.key("cells", chosen().map(cells).collect::<Value>());
        answer.integers("chosen", chosen());
        answer.integers("position", all.clone().map(|own| analysis.candidate_position(own)));
        answer.texts("id", all.map(|own| analysis.candidate_id(own)));
    }
    let (analysis, by) = (Arc::clone(analysis), keywords.by.clone());
    answer.drawn_by(move |title| {
        Ok(analysis.with_borders(analysis.layout_map(&layout, title)?, by.as_deref())?.to_svg())
    });
    Ok(answer)
}
