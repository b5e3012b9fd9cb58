//! The cases of `Select`, whose truth is found by trying every choice.

use geom_core::problems::{Select, SelectAnswer, SelectGoal, SelectInput};
use geom_core::{Context, MethodError};
use rand::RngExt;

use super::sealed::Cases;

const SITES: usize = 12;

impl Cases for Select {
    fn cases() -> Result<Vec<(&'static str, SelectInput)>, MethodError> {
        let drawn = |seed: u64, unit: f64, goal: SelectGoal| {
            let mut rng = Context::new(seed).rng(0);
            let weights = (0..40).map(|_| unit * f64::from(rng.random_range(1..20))).collect();
            let covers = (0..SITES).map(|site| {
                (0..40)
                    .filter(|&demand| demand as usize % SITES == site || rng.random_bool(0.2))
                    .collect::<Vec<u32>>()
            });
            SelectInput::new(weights, covers, goal)
        };
        Ok(vec![
            ("three of twelve", drawn(1, 1.0, SelectGoal::MostWeight(3))?),
            ("weights that are not whole", drawn(2, 1e-7 / 3.0, SelectGoal::MostWeight(4))?),
            ("more than there are", drawn(3, 1.0, SelectGoal::MostWeight(20))?),
            ("a full cover", drawn(4, 1.0, SelectGoal::FewestLeaving(0.0))?),
            ("a partial cover", drawn(5, 1.0, SelectGoal::FewestLeaving(60.0))?),
        ])
    }

    /// How far it falls short of the best weight, or exceeds the least count, as a share of that.
    fn error(input: &SelectInput, answer: &SelectAnswer) -> Result<f64, String> {
        let sites = answer.sites();
        if (0..sites.len())
            .any(|place| sites[place] >= SITES || sites[..place].contains(&sites[place]))
        {
            return Err("it chose a site twice, or one that is no candidate".into());
        }
        let choices = (0..1u32 << SITES).map(|bits| {
            (
                bits.count_ones() as usize,
                input.split((0..SITES).filter(|site| bits >> site & 1 == 1)),
            )
        });
        let [covered, uncovered] = input.split(sites.iter().copied());
        let (error, is_sound) = match input.goal() {
            SelectGoal::MostWeight(most) if sites.len() <= most => {
                let best =
                    choices.filter(|own| own.0 <= most).map(|own| own.1[0]).fold(0.0, f64::max);
                (
                    1.0 - covered / best,
                    answer.bound().is_none_or(|bound| bound >= best * (1.0 - 1e-11)),
                )
            }
            SelectGoal::FewestLeaving(most) if uncovered <= most => {
                let least =
                    choices.filter(|own| own.1[1] <= most).map(|own| own.0).min().unwrap_or(0)
                        as f64;
                (
                    sites.len() as f64 / least - 1.0,
                    answer.bound().is_none_or(|bound| bound <= least),
                )
            }
            _ => return Err("the choice does not meet its goal".into()),
        };
        is_sound.then_some(error).ok_or_else(|| "a choice is better than its bound".into())
    }
}
