//! Draws gathered numbers as SVG, with kuva. A picture has no title, as a paper gives it a caption.

mod axis;

use geom_io::text::{exact, rounded};
use kuva::plot::scatter::MarkerShape;
use kuva::plot::{BandPlot, ColorMap, Heatmap, LinePlot, ScatterPlot};
use kuva::render::layout::Layout;
use kuva::render::plots::Plot;

use self::axis::label;
pub(super) use self::axis::{Axis, Mark};

/// Okabe and Ito's colours, which readers with any colour vision tell apart, and three more.
const COLOURS: [&str; 10] = [
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#882255",
    "#999933", "#888888",
];
const MARKERS: [MarkerShape; 4] =
    [MarkerShape::Circle, MarkerShape::Square, MarkerShape::Triangle, MarkerShape::Diamond];

/// Each point's x, and its mean with the ends of its spread, as places on the axes.
type Points = Vec<(f64, [f64; 3])>;

fn layout(plots: &[Plot]) -> Layout {
    Layout::auto_from_plots(plots)
        .with_font_family("DejaVu Sans, Verdana, Arial, sans-serif")
        .with_box_axes()
}

fn placed(x: &Axis, y: &Axis, marks: &[Mark]) -> Points {
    marks.iter().filter_map(|mark| Some((x.place(mark.x)?, y.places(mark)?))).collect()
}

fn means(points: &Points) -> impl Iterator<Item = (f64, f64)> + Clone {
    points.iter().map(|point| (point.0, point.1[0]))
}

fn render(plots: Vec<Plot>, x: &Axis, y: &Axis, all: &Points) -> Option<String> {
    all.first()?;
    let layout = y.as_y(x.reaching(all.iter().map(|point| point.0)).as_x(layout(&plots))?)?;
    Some(kuva::render_to_svg(plots, layout))
}

/// Series with the very same points become one, which the legend names as such.
fn merged(series: Vec<(String, Points)>) -> Vec<(String, Points)> {
    let mut groups = Vec::<(Vec<String>, Points)>::new();
    for (name, points) in series.into_iter().filter(|series| !series.1.is_empty()) {
        match groups.iter_mut().find(|group| group.1 == points) {
            Some(group) => group.0.push(name),
            None => groups.push((vec![name], points)),
        }
    }
    let name = |names: Vec<String>| {
        let start = names[0].rfind(" = ").map_or("", |at| &names[0][..at + 3]);
        let rest = names[1..].iter().map(|name| name.strip_prefix(start).unwrap_or(name));
        let all = rest.fold(names[0].clone(), |all, name| format!("{all}, {name}"));
        if names.len() > 1 { all + " (identical)" } else { all }
    };
    groups.into_iter().map(|(names, points)| (name(names), points)).collect()
}

/// How many of the `later` series, which are drawn over this one, come within a line's width of it
/// at two points or more.
fn hiders(own: &Points, later: &[(String, Points)], height: f64) -> usize {
    let is_hidden = |other: &Points, (x, y): (f64, f64)| {
        means(other).any(|point| point.0 == x && (point.1 - y).abs() <= 0.006 * height)
    };
    let hides = |other: &Points| means(own).filter(|&point| is_hidden(other, point)).count() >= 2;
    later.iter().filter(|other| hides(&other.1)).count()
}

/// A line with a band for each series. One that others would hide is drawn wider than they are.
pub(super) fn lines(x: &Axis, y: &Axis, series: Vec<(String, Vec<Mark>)>) -> Option<String> {
    let marks = series.iter().flat_map(|series| &series.1);
    let y = &y.fitted(marks.filter(|mark| x.place(mark.x).is_some()));
    let series =
        merged(series.into_iter().map(|(name, marks)| (name, placed(x, y, &marks))).collect());
    let all: Points = series.iter().flat_map(|series| series.1.clone()).collect();
    let heights = || all.iter().flat_map(|point| point.1);
    let height = heights().reduce(f64::max)? - heights().reduce(f64::min)?;
    let (mut bands, mut strokes) = (Vec::<Plot>::new(), Vec::new());
    for (i, (name, points)) in series.iter().enumerate() {
        let colour = COLOURS[i % COLOURS.len()];
        let part = |k: usize| points.iter().map(move |point| point.1[k]);
        let band = BandPlot::new(points.iter().map(|point| point.0), part(1), part(2));
        bands.push(band.with_color(colour).with_opacity(0.12).into());
        let under = hiders(points, &series[i + 1..], height).min(3) as f64;
        let line = LinePlot::new().with_data(means(points)).with_color(colour);
        let line = line.with_stroke_width(1.6 + 2.2 * under);
        let line = if i >= COLOURS.len() { line.with_dashed() } else { line };
        if points.len() <= 24 {
            let dots = ScatterPlot::new().with_data(means(points)).with_color(colour);
            let dots = dots.with_size(3.2 + 1.8 * under).with_marker(MARKERS[i % MARKERS.len()]);
            strokes.extend([line.into(), dots.with_legend(label(name)).into()]);
        } else {
            strokes.push(line.with_legend(label(name)).into());
        }
    }
    render(bands.into_iter().chain(strokes).collect(), x, y, &all)
}

/// A cloud of dots for each series, and a line with a band for the front of them all.
pub(super) fn front(
    x: &Axis,
    y: &Axis,
    clouds: Vec<(String, Vec<Mark>)>,
    front: Vec<Mark>,
) -> Option<String> {
    let dots = clouds.iter().flat_map(|cloud| &cloud.1).filter_map(|mark| y.place(mark.mean));
    let y = &y.fitted(front.iter()).reaching(dots);
    let mut all = placed(x, y, &front);
    let part = |k: usize| all.iter().map(move |point| point.1[k]);
    let band = BandPlot::new(all.iter().map(|point| point.0), part(1), part(2));
    let line = LinePlot::new().with_data(means(&all)).with_color("#000").with_stroke_width(1.4);
    let mut plots: Vec<Plot> = vec![band.with_color("#000").with_opacity(0.15).into()];
    for (i, (name, marks)) in clouds.iter().enumerate() {
        let points = placed(x, y, marks);
        let dots =
            ScatterPlot::new().with_data(means(&points)).with_color(COLOURS[i % COLOURS.len()]);
        plots.push(
            dots.with_size(3.2)
                .with_marker(MARKERS[i % MARKERS.len()])
                .with_legend(label(name))
                .into(),
        );
        all.extend(means(&points).map(|(x, y)| (x, [y; 3])));
    }
    plots.push(line.with_legend("Front").into());
    render(plots, x, y, &all)
}

/// A named row for each mean, with a bar for its spread. The first row is at the top.
pub(super) fn intervals(axis: &Axis, rows: Vec<(String, Mark)>) -> Option<String> {
    let axis = axis.fitted(rows.iter().map(|row| &row.1));
    let (names, places): (Vec<String>, Vec<[f64; 3]>) = rows
        .iter()
        .rev()
        .filter_map(|(name, mark)| Some((label(name), axis.places(mark)?)))
        .unzip();
    let mut plots: Vec<Plot> = Vec::new();
    for (row, &[mean, low, high]) in (1..).zip(&places) {
        plots.push(
            LinePlot::new()
                .with_data([(low, row), (high, row)])
                .with_color(COLOURS[5])
                .with_stroke_width(4.0)
                .into(),
        );
        plots.push(
            ScatterPlot::new()
                .with_data([(mean, row)])
                .with_color(COLOURS[0])
                .with_size(5.0)
                .into(),
        );
    }
    let count = names.len() as f64;
    places.first()?;
    let layout = axis.as_x(layout(&plots))?;
    let layout = layout
        .with_y_categories(names)
        .with_y_axis_min(0.5)
        .with_y_axis_max(count + 0.5)
        .with_height(100.0 + 30.0 * count);
    Some(kuva::render_to_svg(plots, layout))
}

/// A cell for each mark. Each row comes with its value of the second parameter.
pub(super) fn heat_map(
    axes: [&str; 2],
    metric: &Axis,
    mut rows: Vec<(f64, Vec<Mark>)>,
) -> Option<String> {
    rows.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut xs: Vec<f64> = rows.iter().flat_map(|row| row.1.iter().map(|mark| mark.x)).collect();
    xs.sort_by(f64::total_cmp);
    xs.dedup();
    xs.first()?;
    let cell = |marks: &[Mark], x: f64| {
        marks
            .iter()
            .find(|mark| mark.x == x)
            .and_then(|mark| metric.place(mark.mean))
            .unwrap_or(f64::NAN)
    };
    let cells: Vec<Vec<f64>> =
        rows.iter().map(|row| xs.iter().map(|&x| cell(&row.1, x)).collect()).collect();
    cells.iter().flatten().find(|cell| cell.is_finite())?;
    let ticks = |values: Vec<f64>| -> Vec<String> {
        let every = values.len().div_ceil(14);
        let text =
            |value: f64| if exact(value).len() > 7 { rounded(value, 3) } else { exact(value) };
        values
            .iter()
            .enumerate()
            .map(|(i, &value)| if (i + 1) % every == 0 { text(value) } else { String::new() })
            .collect()
    };
    let legend =
        if metric.log { format!("{}, log₁₀", metric.title) } else { metric.title.clone() };
    let plots = vec![
        Heatmap::new()
            .with_data(cells)
            .with_color_map(ColorMap::Viridis)
            .with_cell_size(1.0)
            .with_legend(label(&legend))
            .into(),
    ];
    let layout = layout(&plots)
        .with_title(label(&format!("Colour: {legend}")))
        .with_title_size(13)
        .with_x_categories(ticks(xs))
        .with_y_categories(ticks(rows.iter().map(|row| row.0).collect()));
    Some(kuva::render_to_svg(
        plots,
        layout.with_show_grid(false).with_x_label(label(axes[0])).with_y_label(label(axes[1])),
    ))
}
