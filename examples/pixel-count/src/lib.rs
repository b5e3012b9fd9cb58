use disccover::rand::RngExt;
use disccover::{Area, AreaAnswer, AreaInput, Context, Method, MethodError};

#[derive(serde::Serialize, serde::Deserialize)]
struct PixelCount {
    pixels: u32,
}

impl Default for PixelCount {
    fn default() -> Self {
        Self { pixels: 300 }
    }
}

impl Method for PixelCount {
    type Problem = Area;
    const NAME: &str = "pixel-count";
    const SUMMARY: &str = "counts covered pixels, on a grid with a random shift";
    const PARAMETERS: &[(&str, &str)] = &[("pixels", "pixels along each side")];
    const FIGURES: Option<&[&str]> = Some(&["hits"]);

    fn budgets() -> Vec<Self> {
        (6..=30).map(|power| Self { pixels: 2f64.powi(power).sqrt() as u32 }).collect()
    }

    fn check(&self) -> Result<(), MethodError> {
        MethodError::check_range("pixels", self.pixels, 1..=50_000)
    }

    fn solve(&self, input: &AreaInput, context: &Context) -> Result<AreaAnswer, MethodError> {
        input.require_depth_one()?;
        let (bounds, side) = (input.bounds(), self.pixels);
        let shift: [f64; 2] = context.rng(0).random();
        let share = |i, axis: usize| (f64::from(i) + shift[axis]) / f64::from(side);
        let (meter, mut hits) = (context.meter(side.into()), 0);
        for row in 0..side {
            hits += (0..side)
                .map(|column| bounds.at(share(column, 0), share(row, 1)))
                .filter(|&point| input.circles().iter().any(|circle| circle.contains(point)))
                .filter(|&point| input.region().is_none_or(|region| region.contains(point)))
                .count();
            meter.advance(1)?;
        }
        let area = bounds.area() * hits as f64 / f64::from(side * side);
        Ok(AreaAnswer::new(area).with_detail("hits", hits))
    }
}

disccover::register_method!(PixelCount);
