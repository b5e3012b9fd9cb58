//! The grey wolf optimiser (Mirjalili et al., 2014), with a chaotic map (Shaikh et al., 2025).

use geom_core::problems::{Place, PlaceAnswer, PlaceInput};
use geom_core::{Context, Method, MethodError, register_method};
use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::search::{Search, sort_best_first};

#[derive(Serialize, Deserialize)]
struct GreyWolf {
    population: usize,
    improved: bool,
}

impl Default for GreyWolf {
    fn default() -> Self {
        Self { population: 5, improved: true }
    }
}

impl Method for GreyWolf {
    type Problem = Place;
    const NAME: &'static str = "icgwo";
    const SUMMARY: &'static str = "a reconstruction of the improved chaotic grey wolf optimiser";
    const SOURCE: &'static str = "after Shaikh et al. (2025), as Yi et al. (2026) describe it";
    const PARAMETERS: &'static [(&'static str, &'static str)] =
        &[("population", "how many wolves"), crate::IMPROVED];

    fn check(&self) -> Result<(), MethodError> {
        MethodError::check_range("population", self.population, 3..=10_000)
    }

    fn solve(&self, input: &PlaceInput, context: &Context) -> Result<PlaceAnswer, MethodError> {
        Search::run(input, context, |search| self.hunt(search, &mut context.rng(0)))
    }
}

register_method!(GreyWolf);

impl GreyWolf {
    fn hunt(&self, search: &mut Search<'_>, rng: &mut impl RngExt) -> Option<()> {
        let mut pack = search.population(self.population, rng)?;
        let (mut leaders, mut chaos) = (Vec::new(), 0.0_f64);
        loop {
            leaders.extend(pack.iter().cloned());
            sort_best_first(&mut leaders);
            leaders.truncate(3);
            let reach = 2.0 * (1.0 - search.progress());
            for wolf in &mut pack {
                let coordinate = |(i, &own): (usize, &f64)| {
                    let mut towards = |prey: f64| {
                        // The Gauss map, started again when it comes near its fixed point at 0.
                        chaos = if chaos > 1e-6 { chaos.recip().fract() } else { rng.random() };
                        // Its values favour 0, which would make the pack drift; log₂(1 + z) is
                        // uniform.
                        let draw = if self.improved { (1.0 + chaos).log2() } else { rng.random() };
                        prey - reach
                            * (2.0 * draw - 1.0)
                            * (2.0 * rng.random::<f64>() * prey - own).abs()
                    };
                    leaders.iter().map(|leader| towards(leader.place[i])).sum::<f64>() / 3.0
                };
                *wolf = search.judge(wolf.place.iter().enumerate().map(coordinate))?;
            }
        }
    }
}
