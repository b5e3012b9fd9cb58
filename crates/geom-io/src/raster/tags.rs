//! The tags that place a TIFF's cells, and GDAL's that give its values their meaning.

use geom_core::{Point, Vector};
use tiff_reader::{Ifd, TagValue};

/// A tag's numbers, whatever their type; none if it is absent.
pub(super) fn numbers(ifd: &Ifd, code: u16) -> Vec<f64> {
    match ifd.tag(code).map(|tag| &tag.value) {
        Some(TagValue::Double(values)) => values.clone(),
        Some(TagValue::Float(values)) => values.iter().copied().map(f64::from).collect(),
        Some(TagValue::Short(values)) => values.iter().copied().map(f64::from).collect(),
        Some(TagValue::Long(values)) => values.iter().copied().map(f64::from).collect(),
        _ => Vec::new(),
    }
}

pub(super) fn text(ifd: &Ifd, code: u16) -> Option<&str> {
    if let TagValue::Ascii(text) = &ifd.tag(code)?.value {
        Some(text.trim_end_matches('\0'))
    } else {
        None
    }
}

/// Where the raster's first row and column start, and the step to the next of each.
pub(super) fn placement(
    ifd: &Ifd,
    is_pixel_a_point: bool,
) -> Result<(Point, Vector), &'static str> {
    let transform = match (
        &numbers(ifd, 33922)[..],
        &numbers(ifd, 33550)[..],
        &numbers(ifd, 34264)[..],
    ) {
        (&[column, row, _, x, y, ..], &[across, down, ..], _) => {
            [across, 0.0, x - column * across, 0.0, -down, y + row * down]
        }
        (_, _, &[across, skew, _, x, tilt, up, _, y, ..]) => [across, skew, x, tilt, up, y],
        ([_, ..], _, _) => {
            return Err(
                "it is placed by control points; warp it to a plain grid, as with gdalwarp",
            );
        }
        _ => {
            return Err(
                "it is a TIFF with no place in it, and a world file is not read; save it as a GeoTIFF, as with gdal_translate",
            );
        }
    };
    let (start, step) = of_transform(transform)?;
    Ok((if is_pixel_a_point { start + step * -0.5 } else { start }, step))
}

/// The first corner and the step of an affine transform, if a grid can be read by it.
pub(super) fn of_transform(
    [across, skew, x, tilt, up, y]: [f64; 6],
) -> Result<(Point, Vector), &'static str> {
    let (start, step) = (Point::new(x, y), Vector::new(across, up));
    // Some programs leave a rounding where they mean none.
    if skew.abs() > 1e-12 * across.abs() || tilt.abs() > 1e-12 * up.abs() {
        return Err("its grid is rotated; warp it to one with north up, as with gdalwarp");
    } else if step.x < 0.0 {
        return Err("its columns run from east to west; warp it to a plain grid, as with gdalwarp");
    }
    let is_sound =
        |size: f64, start: f64| (1e-30..1e30).contains(&size) && start.abs() < 1e12 * size;
    if !is_sound(step.x, start.x) || !is_sound(step.y.abs(), start.y) {
        return Err("its cells have no usable size or place; export it again");
    }
    Ok((start, step))
}

/// The text of the item of GDAL's metadata that has this role for a band, counted from 0.
pub(super) fn item<'a>(ifd: &'a Ifd, role: &str, band: usize) -> Option<&'a str> {
    let items = text(ifd, 42112)?.split("<Item ").skip(1).filter_map(|item| item.split_once('>'));
    let [role, sample] = [format!("role=\"{role}\""), format!("sample=\"{band}\"")];
    items
        .into_iter()
        .find(|item| item.0.contains(&role) && item.0.contains(&sample))?
        .1
        .split('<')
        .next()
        .map(str::trim)
}
