//! Identities between the questions about circles that are there.

use disccover::rand::RngExt;
use disccover::{Analysis, Coverage, Error, Run, Shapes};

use crate::scenes::{Case, Weighing, figures, less, same, sum};
use crate::{Fault, require};

/// Each circle's own area and weight, and those that would be lost without it.
fn shares(case: &Case, analysis: &Analysis) -> Result<Vec<[[f64; 2]; 2]>, Error> {
    let run = Run::default();
    let weights = (case.weighing != Weighing::Ground)
        .then(|| analysis.per_circle_weights(&run))
        .transpose()?;
    let weight = |index: usize| {
        weights.as_ref().map_or([0.0; 2], |all| [all[index].weight, all[index].lost_if_removed])
    };
    let areas = analysis.per_circle(&run)?.into_iter().enumerate();
    Ok(areas
        .map(|(index, own)| [[own.area, weight(index)[0]], [own.lost_if_removed, weight(index)[1]]])
        .collect())
}

/// What is covered more than so many times.
fn deeper_than(coverage: &Coverage, depth: usize) -> [f64; 2] {
    [coverage.at_least()[depth], coverage.weight().map_or(0.0, |own| own.at_least()[depth])]
}

/// The region's area and all the weight in it.
fn wholes(coverage: &Coverage) -> [f64; 2] {
    [coverage.region_area().unwrap_or(0.0), coverage.weight().map_or(0.0, |own| own.total())]
}

pub(crate) fn depths(case: &mut Case) -> Result<(), Fault> {
    let (count, plain) = (case.circles.len(), case.analysis()?);
    let (whole, own) = (plain.area(&Run::default())?, shares(case, &plain)?);
    let (deep, slack) = (plain.with_depth(count).area(&Run::default())?, case.slack(&whole));
    same("depth 1", figures(&deep), figures(&whole), slack)?;
    let layers = || (0..count).map(|depth| deeper_than(&deep, depth));
    let falls = layers()
        .zip(layers().skip(1))
        .all(|(a, b)| b[0] <= a[0] + slack[0] && b[1] <= a[1] + slack[1]);
    require(falls && layers().flatten().all(|own| own >= 0.0), || {
        "the depths do not fall to 0".into()
    })?;
    let many = slack.map(|own| own * count as f64);
    same("all depths against all circles", sum(layers()), sum(own.iter().map(|own| own[0])), many)?;
    let once = less(figures(&deep), layers().nth(1).unwrap_or_default());
    same("depth 1 alone against the losses", once, sum(own.iter().map(|own| own[1])), slack)
}

pub(crate) fn groups(case: &mut Case) -> Result<(), Fault> {
    case.has_region = true;
    let (analysis, run) = (case.analysis()?.with_depth(2), Run::default());
    let (whole, groups) = (analysis.area(&run)?, analysis.groups("name", &run)?);
    let (parts, slack) = (|| groups.iter().map(|own| own.coverage()), case.edge_slack(&whole));
    same("the groups' wholes", sum(parts().map(wholes)), wholes(&whole), slack)?;
    (0..2).try_for_each(|depth| {
        same(
            "the groups",
            sum(parts().map(|own| deeper_than(own, depth))),
            deeper_than(&whole, depth),
            slack,
        )
    })
}

pub(crate) fn per_circle(case: &mut Case) -> Result<(), Fault> {
    let analysis = case.analysis()?;
    let (whole, own) = (analysis.area(&Run::default())?, shares(case, &analysis)?);
    for _ in 0..2 {
        let mut rest = case.circles.clone();
        let index = case.rng.random_range(0..rest.len());
        let alone = case.covered_by(&analysis, &[rest.swap_remove(index)])?;
        same("a circle alone", own[index][0], alone, case.slack(&whole))?;
        let lost = less(figures(&whole), case.covered_by(&analysis, &rest)?);
        same("a circle removed", own[index][1], lost, case.slack(&whole))?;
    }
    Ok(())
}

pub(crate) fn shapes(case: &mut Case) -> Result<(), Fault> {
    let (analysis, run) = (case.analysis()?, Run::default());
    let whole = analysis.area(&run)?;
    let mut slack = case.slack(&whole);
    let mut total = |shapes: Shapes| {
        shapes.to_polygons()?;
        if case.space.earth.is_some() {
            // Here the figures are those of polygons, within the tolerance of an outline of about 100 units.
            let band = shapes.tolerance() * case.space.radius(100.0).value;
            slack = [case.slack(&whole)[0] + band, 1e3 * case.slack(&whole)[1]];
        }
        Ok::<_, Error>([
            shapes.areas().iter().sum(),
            shapes.weights().unwrap_or_default().iter().sum(),
        ])
    };
    let covered = total(analysis.covered(None, &run)?)?;
    let gaps = case.has_region.then(|| total(analysis.gaps(None, &run)?)).transpose()?;
    same("the covered parts", covered, figures(&whole), slack)?;
    // A point that is just out of reach may be a gap of no area, which is not listed.
    if case.weighing == Weighing::Points && gaps.is_some_and(|own| own[0] == 0.0) {
        slack[1] = f64::INFINITY;
    }
    gaps.map_or(Ok(()), |gaps| {
        same("the parts and the gaps", sum([covered, gaps]), wholes(&whole), slack)
    })
}

pub(crate) fn overlaps(case: &mut Case) -> Result<(), Fault> {
    let (analysis, run) = (case.analysis()?.with_depth(3), Run::default());
    let (whole, table) = (analysis.area(&run)?, analysis.overlaps(false, &run)?);
    let sets = |keep: &dyn Fn(&[usize]) -> bool| {
        let kept = table.exclusive().iter().filter(|own| keep(own.circles()));
        sum(kept.map(|own| [own.area(), table.exclusive_weight(own.circles()).unwrap_or(0.0)]))
    };
    let slack = case.slack(&whole);
    for depth in 0..3 {
        same(
            "the sets by depth",
            sets(&|own| own.len() > depth),
            deeper_than(&whole, depth),
            slack,
        )?;
    }
    let [a, b, c] = [(); 3].map(|()| case.rng.random_range(0..case.circles.len()));
    let found = analysis.boolean(&format!("({} ^ {}) - {}", a + 1, b + 1, c + 1), &run)?.area();
    let expected = sets(&|own| own.contains(&a) != own.contains(&b) && !own.contains(&c))[0];
    same("an expression", [found, 0.0], [expected, 0.0], slack)
}
