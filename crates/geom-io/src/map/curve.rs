//! A chart of one quantity against another.

use kuva::plot::{LinePlot, ScatterPlot};
use kuva::render::layout::Layout;
use kuva::render::plots::Plot;

/// Okabe and Ito's colours, which readers with any colour vision tell apart.
const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

/// SVG of a line through each named series of points, from the origin's corner. `labels` are those
/// of the two axes, and `top` is the end of the second, if it has one.
#[doc(hidden)]
pub fn curve(
    title: &str,
    labels: [&str; 2],
    top: Option<f64>,
    series: &[(String, Vec<(f64, f64)>)],
) -> String {
    let mut plots = Vec::<Plot>::new();
    for ((name, points), colour) in series.iter().zip(COLOURS) {
        let line =
            LinePlot::new().with_data(points.clone()).with_color(colour).with_stroke_width(2.0);
        let dots = ScatterPlot::new().with_data(points.clone()).with_color(colour).with_size(3.5);
        plots.extend([
            line.into(),
            if series.len() > 1 { dots.with_legend(name) } else { dots }.into(),
        ]);
    }
    let layout = Layout::auto_from_plots(&plots)
        .with_font_family("DejaVu Sans, Verdana, Arial, sans-serif")
        .with_title(title)
        .with_x_label(labels[0])
        .with_y_label(labels[1])
        .with_x_axis_min(0.0)
        .with_y_axis_min(0.0);
    kuva::render_to_svg(plots, top.into_iter().fold(layout, Layout::with_y_axis_max))
}
