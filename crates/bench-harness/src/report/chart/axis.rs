//! Where values go on an axis, and how its ticks are written.

use std::sync::Arc;

use geom_io::text::{exact, printable};
use kuva::render::layout::{Layout, TickFormat};

#[derive(Clone)]
pub(crate) struct Axis {
    pub(crate) title: String,
    pub(super) log: bool,
    /// For an axis of ranks, the last.
    last_rank: Option<usize>,
    /// The least and the greatest place that it shows, once it is fitted to its marks.
    extent: [f64; 2],
}

/// A mean with its spread.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Mark {
    pub(crate) x: f64,
    pub(crate) mean: f64,
    pub(crate) low: f64,
    pub(crate) high: f64,
}

/// The ends of an axis, the step between ticks, and how they are written.
type Scale = (f64, f64, f64, TickFormat);

impl Axis {
    pub(crate) fn new(title: String, log: bool) -> Self {
        Self { title, log, last_rank: None, extent: [f64::INFINITY, f64::NEG_INFINITY] }
    }

    pub(crate) fn of_ranks(title: String, last: usize) -> Self {
        Self { last_rank: Some(last), ..Self::new(title, false) }
    }

    /// The same, just long enough for these marks. A spread that leaves a log axis shows for a decade at least.
    pub(super) fn fitted<'a>(&self, marks: impl Iterator<Item = &'a Mark>) -> Self {
        let shown = marks.filter(|mark| self.place(mark.mean).is_some());
        let values = shown.flat_map(|&Mark { mean, low, high, .. }| {
            [mean, high, if self.log && low <= 0.0 { 0.1 * mean } else { low }]
        });
        self.reaching(values.filter_map(|value| self.place(value)))
    }

    /// The same, long enough for these places too.
    pub(super) fn reaching(&self, places: impl Iterator<Item = f64>) -> Self {
        let extent =
            places.fold(self.extent, |[least, most], place| [least.min(place), most.max(place)]);
        Self { extent, ..self.clone() }
    }

    /// Where a value goes. Log axes are drawn as plain axes of the logarithm, with ticks to match,
    /// so that they can span any number of decades.
    pub(super) fn place(&self, value: f64) -> Option<f64> {
        Some(if self.log { value.log10() } else { value }).filter(|place| place.is_finite())
    }

    /// The mean and the ends of the spread. One that reaches 0 runs to the end of a log axis.
    pub(super) fn places(&self, mark: &Mark) -> Option<[f64; 3]> {
        let mean = self.place(mark.mean)?;
        let low = self.place(mark.low).or_else(|| Some(self.scale()?.0));
        Some([mean, low?, self.place(mark.high).unwrap_or(mean)])
    }

    /// Makes this the x axis.
    pub(super) fn as_x(&self, layout: Layout) -> Option<Layout> {
        let (low, high, step, format) = self.scale()?;
        let layout = layout.with_x_axis_min(low).with_x_axis_max(high).with_x_tick_step(step);
        Some(layout.with_x_tick_format(format).with_x_label(label(&self.title)))
    }

    pub(super) fn as_y(&self, layout: Layout) -> Option<Layout> {
        let (low, high, step, format) = self.scale()?;
        let layout = layout.with_y_axis_min(low).with_y_axis_max(high).with_y_tick_step(step);
        Some(layout.with_y_tick_format(format).with_y_label(label(&self.title)))
    }

    fn scale(&self) -> Option<Scale> {
        if let Some(last) = self.last_rank {
            return Some((0.7, last as f64 + 0.3, 1.0, TickFormat::Custom(Arc::new(exact))));
        }
        let [least, most] = self.extent;
        let span =
            Some(most - least).filter(|span| *span >= 0.0)?.max(1e-6 * most.abs()).max(1e-300);
        let decade = 10f64.powf((span / 8.0).log10().floor());
        let step = [1.0, 2.0, 5.0, 10.0]
            .into_iter()
            .map(|factor| factor * decade)
            .find(|step| span / step <= 8.0)?;
        let step = if self.log || (least == 0.0 && most == 0.0) { step.max(1.0) } else { step };
        let low = (least / step + 1e-9).floor() * step;
        let high = (most / step - 1e-9).ceil() * step;
        let high = high.max(low + step);
        let low = if self.log || least < 0.0 { low } else { low.max(0.0) };
        let plain = move |value: f64| {
            let value = format!("{:.9e}", (value / step).round() * step).parse().unwrap_or(value);
            if value.abs() >= 1e6 { format!("{value:e}") } else { exact(value) }
        };
        let format =
            TickFormat::Custom(if self.log { Arc::new(power_of_ten) } else { Arc::new(plain) });
        Some((low, high, step, format))
    }
}

fn power_of_ten(exponent: f64) -> String {
    let raised = |c: char| {
        c.to_digit(10).and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize)).unwrap_or('⁻')
    };
    (exponent.round() as i64)
        .to_string()
        .chars()
        .map(raised)
        .fold("10".into(), |text: String, c| format!("{text}{c}"))
}

/// kuva reads text between dollar signs as mathematics.
pub(super) fn label(text: &str) -> String {
    printable(text).replace('$', "\\$")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spread_on_a_log_axis_has_its_own_end_or_the_axis_s() {
        let marks = [1e-5, -1.0].map(|low| Mark { x: 0.0, mean: 1e-2, low, high: 1.0 });
        let axis = Axis::new(String::new(), true).fitted(marks.iter()).reaching([-6.5].into_iter());
        assert_eq!(marks.map(|mark| axis.places(&mark).unwrap()[1].round()), [-5.0, -7.0]);
    }
}
