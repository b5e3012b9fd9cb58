//! Shades a map by its weights: red where no disk covers them, and blue where one does.

use std::fmt::Write;

use geom_core::kernel::shapes::{encloses, ring_edges, signed_area};
use geom_core::{Circle, Point, Rect};

use super::canvas::Canvas;
use super::legend::{Key, round_length};
use super::pixels::Pixels;
use super::{DISK, MOST_OUTLINED, Map, Shape};
use crate::text::exact;

/// From the least density to the greatest, each ten times the last.
const UNCOVERED: [&str; 4] = ["#fdd9a0", "#f6923c", "#d3271c", "#67000d"];
const COVERED: [&str; 4] = ["#d3e3f1", "#b3cde4", "#84abd1", "#4d7fb3"];
/// Covered ground where there is nothing to count.
const REACHED: [u8; 4] = [230, 239, 247, 255];

/// What a map counts in place of ground.
#[derive(Clone, Debug)]
pub enum Counts {
    /// Shapes, each with a count that is spread over it.
    Spread(Vec<(Vec<Vec<Point>>, f64)>),
    /// Points, each with its weight and whether it is covered.
    Points(Vec<(Point, f64, bool)>),
}

impl Counts {
    pub(super) fn bounds(&self) -> Rect {
        match self {
            Self::Spread(shapes) => {
                Rect::around(shapes.iter().flat_map(|own| own.0.iter().flatten().copied()))
            }
            Self::Points(points) => Rect::around(points.iter().map(|own| own.0)),
        }
    }
}

/// The colour at a place from 0 to 3 along a ramp.
fn shade(ramp: &[&str; 4], place: f64) -> [u8; 4] {
    let (place, rgb) = (place.clamp(0.0, 3.0), |k: usize| {
        u32::from_str_radix(&ramp[k][1..], 16).unwrap_or_default().to_be_bytes()
    });
    let (below, share) = ((place as usize).min(2), place - place.floor().min(2.0));
    let [red, green, blue] = [1, 2, 3].map(|k| {
        (f64::from(rgb(below)[k]) * (1.0 - share) + f64::from(rgb(below + 1)[k]) * share) as u8
    });
    [red, green, blue, 255]
}

/// The area of rings that are filled by the even-odd rule.
fn area_within(rings: &[Vec<Point>]) -> f64 {
    let signed = |(place, ring): (usize, &Vec<Point>)| {
        let around =
            |other: usize| other != place && !ring.is_empty() && encloses(&rings[other], ring[0]);
        signed_area(ring_edges(ring)).abs()
            * if (0..rings.len().min(64)).filter(|&other| around(other)).count() % 2 == 0 {
                1.0
            } else {
                -1.0
            }
    };
    rings.iter().enumerate().map(signed).sum::<f64>().abs()
}

impl Map {
    /// Shows weights under the disks, in place of their depth.
    #[doc(hidden)]
    #[must_use]
    pub fn counts(self, counts: Counts) -> Self {
        Self { counts: Some(counts), ..self }
    }

    pub(super) fn draw_counts(
        &self,
        counts: &Counts,
        canvas: &Canvas,
        region: Option<&str>,
        body: &mut String,
        keys: &mut Vec<Key>,
    ) {
        let depths = Pixels::depths(canvas, &self.disks);
        let ground = |depth: i32| if depth > 0 { REACHED } else { [0; 4] };
        let image = match counts {
            Counts::Spread(shapes) => {
                let (densities, greatest) = self.densities(canvas, shapes);
                let per = self.unit.map_or_else(|| "square unit".into(), |unit| format!("{unit}²"));
                keys.extend((0..4).zip(UNCOVERED).map(|(step, colour)| {
                    let value = exact(round_length(1.01 * greatest / 10f64.powi(3 - step)));
                    Key::filled(
                        if step == 0 { format!("not covered, {value} per {per}") } else { value },
                        colour,
                        1.0,
                    )
                }));
                keys.push(Key::filled("covered", COVERED[2], 1.0));
                let ramps = [UNCOVERED, COVERED].map(|ramp| {
                    (0..=96).map(|step| shade(&ramp, f64::from(step) / 32.0)).collect::<Vec<_>>()
                });
                densities.zip(&depths).to_image(canvas, |(density, depth)| {
                    match 3.0 + (density / greatest).log10() {
                        place if place > -1.5 => {
                            let [red, green, blue, _] =
                                ramps[usize::from(depth > 0)][((32.0 * place) as usize).min(96)];
                            [
                                red,
                                green,
                                blue,
                                if depth > 0 {
                                    255
                                } else {
                                    (255.0 + 140.0 * place.min(0.0)) as u8
                                },
                            ]
                        }
                        _ => ground(depth),
                    }
                })
            }
            Counts::Points(points) => {
                keys.extend([
                    Key::filled("not covered", UNCOVERED[2], 1.0),
                    Key::filled("covered; a dot's area shows its weight", COVERED[3], 1.0),
                ]);
                dots(canvas, points)
                    .zip(&depths)
                    .to_image(canvas, |(dot, depth)| dot.unwrap_or(ground(depth)))
            }
        };
        match region {
            None => body.push_str(&image),
            Some(path) => {
                _ = write!(
                    body,
                    r##"<defs><g id="counts">{image}</g></defs><use href="#counts" opacity=".25"/><clipPath id="region"><path d="{path}" clip-rule="evenodd"/></clipPath><use href="#counts" clip-path="url(#region)"/>"##
                )
            }
        }
        let rims: String = self
            .disks
            .iter()
            .take_while(|_| self.disks.len() <= MOST_OUTLINED / 5)
            .map(|disk| canvas.element(disk))
            .collect();
        _ = write!(
            body,
            r#"<g fill="none" stroke="{DISK}" stroke-opacity=".45" stroke-width=".5">{rims}</g>"#
        );
    }

    /// Each pixel's density, and a round one that about a tenth of the weight lives above.
    fn densities(&self, canvas: &Canvas, shapes: &[(Vec<Vec<Point>>, f64)]) -> (Pixels<f64>, f64) {
        let (mut pixels, mut densities) = (Pixels::filled(canvas, 0.0), Vec::new());
        for (rings, count) in shapes {
            let density = count / area_within(rings);
            if density.is_finite() {
                pixels.scan(canvas, &Shape::Rings(rings.clone()), |line, span| {
                    line[span].iter_mut().for_each(|pixel| *pixel += density)
                });
                densities.push((density, *count));
            }
        }
        densities.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let mut left = 0.1 * densities.iter().map(|own| own.1).sum::<f64>();
        let top = densities.iter().find(|own| {
            left -= own.1;
            left <= 0.0
        });
        (pixels, top.map_or(1.0, |own| round_length(1.5 * own.0)))
    }
}

/// The points as dots, the uncovered over the covered and the small over the large.
fn dots(canvas: &Canvas, points: &[(Point, f64, bool)]) -> Pixels<Option<[u8; 4]>> {
    /// The dots together would fill this share of the picture, and have radii within these, in
    /// pixels.
    const INK: f64 = 0.05;
    const RADII: [f64; 2] = [0.6, 14.0];
    let mut order: Vec<_> = points.iter().filter(|own| own.1 > 0.0).collect();
    order.sort_by(|a, b| b.2.cmp(&a.2).then(b.1.total_cmp(&a.1)));
    let (total, most) = order
        .iter()
        .fold((0.0, 0.0), |(total, most): (f64, f64), own| (total + own.1, most.max(own.1)));
    let scale = (INK * canvas.width * canvas.height / (std::f64::consts::PI * total))
        .min(RADII[1] * RADII[1] / most);
    let mut pixels = Pixels::filled(canvas, None);
    for &&(center, weight, is_covered) in &order {
        let colour = if is_covered { shade(&COVERED, 3.0) } else { shade(&UNCOVERED, 2.0) };
        if let Ok(dot) =
            Circle::new(center.x, center.y, (weight * scale).sqrt().max(RADII[0]) / canvas.scale)
        {
            pixels.scan(canvas, &Shape::Disk(dot), |line, span| line[span].fill(Some(colour)));
        }
    }
    pixels
}
