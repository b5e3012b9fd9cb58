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
    const SUMMARY: &str = "counts covered pixels";
    const PARAMETERS: &[(&str, &str)] = &[("pixels", "pixels along each side")];

    fn check(&self) -> Result<(), MethodError> {
        MethodError::check_range("pixels", self.pixels, 1..=50_000)
    }

    fn solve(&self, input: &AreaInput, _: &Context) -> Result<AreaAnswer, MethodError> {
        input.require_depth_one()?;
        let (bounds, side) = (input.bounds(), self.pixels);
        let middle = |i| (f64::from(i) + 0.5) / f64::from(side);
        let hits = (0..side * side)
            .map(|i| bounds.at(middle(i % side), middle(i / side)))
            .filter(|&point| input.circles().iter().any(|circle| circle.contains(point)))
            .filter(|&point| input.region().is_none_or(|region| region.contains(point)))
            .count();
        let area = bounds.area() * hits as f64 / f64::from(side * side);
        Ok(AreaAnswer::new(area).with_detail("hits", hits))
    }
}

disccover::register_method!(PixelCount);
