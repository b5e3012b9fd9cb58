//! CURVEPOLYGON and MULTISURFACE, which the WKT library does not read.

use geom_core::{Point, Segment, Side};

type Parts = Vec<Vec<Vec<Side>>>;

/// The parts of a curved surface; none if the text is some other geometry.
pub(super) fn parse(text: &str) -> Option<Result<Parts, String>> {
    let mut reader = Reader(text);
    let parts = match reader.word().as_str() {
        "CURVEPOLYGON" => reader.list(Reader::ring).map(|rings| vec![rings]),
        "MULTISURFACE" => reader.list(|reader| {
            reader.one_of(&["CURVEPOLYGON", "POLYGON"])?;
            reader.list(Reader::ring)
        }),
        _ => return None,
    };
    Some(parts.and_then(|parts| {
        if reader.0.trim().is_empty() { Ok(parts) } else { Err(reader.expected("the end")) }
    }))
}

/// The text that is still to be read.
struct Reader<'a>(&'a str);

impl Reader<'_> {
    fn expected(&self, what: &str) -> String {
        format!("{what} should come at `{}`", crate::text::excerpt(self.0.trim_start()))
    }

    /// The next word in capitals, without a Z or an M after it; it may be empty.
    fn word(&mut self) -> String {
        let start = self.0.trim_start();
        let rest = start.trim_start_matches(|c: char| c.is_ascii_alphabetic());
        let word = start[..start.len() - rest.len()].to_uppercase();
        self.0 = if word == "EMPTY" {
            start
        } else {
            rest.trim_start().trim_start_matches(['Z', 'M', 'z', 'm'])
        };
        word
    }

    /// A word that is one of these, or none at all.
    fn one_of(&mut self, words: &[&str]) -> Result<String, String> {
        let (fault, word) = (self.expected(&words.join(" or ")), self.word());
        if word.is_empty() || word == "EMPTY" || words.contains(&word.as_str()) {
            Ok(word)
        } else {
            Err(fault)
        }
    }

    fn take(&mut self, symbol: char) -> bool {
        self.0.trim_start().strip_prefix(symbol).map(|rest| self.0 = rest).is_some()
    }

    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Result<T, String>) -> Result<Vec<T>, String> {
        if let Some((_, rest)) = self
            .0
            .trim_start()
            .split_at_checked(5)
            .filter(|split| split.0.eq_ignore_ascii_case("empty"))
        {
            self.0 = rest;
            return Ok(Vec::new());
        } else if !self.take('(') {
            return Err(self.expected("`(`"));
        }
        let mut items = vec![item(self)?];
        while self.take(',') {
            items.push(item(self)?);
        }
        if self.take(')') { Ok(items) } else { Err(self.expected("`,` or `)`")) }
    }

    fn point(&mut self) -> Result<Point, String> {
        let (numbers, rest) = self.0.split_at(self.0.find([',', ')', '(']).unwrap_or(self.0.len()));
        let numbers: Result<Vec<f64>, _> = numbers.split_whitespace().map(str::parse).collect();
        let Ok(&[x, y, ..]) = numbers.as_deref() else { return Err(self.expected("two numbers")) };
        self.0 = rest;
        geom_core::Circle::new(x, y, 0.0)
            .map(|checked| checked.center())
            .map_err(|error| error.to_string())
    }

    fn ring(&mut self) -> Result<Vec<Side>, String> {
        match self.one_of(&["COMPOUNDCURVE", "CIRCULARSTRING", "LINESTRING"])?.as_str() {
            "COMPOUNDCURVE" => Ok(self
                .list(|reader| {
                    reader
                        .one_of(&["CIRCULARSTRING", "LINESTRING"])
                        .and_then(|kind| reader.curve(&kind))
                })?
                .concat()),
            kind => self.curve(kind),
        }
    }

    fn curve(&mut self, kind: &str) -> Result<Vec<Side>, String> {
        sides(&self.list(Self::point)?, kind == "CIRCULARSTRING")
    }
}

/// The sides of a line string, or of a circular string, in which each three points fix an arc.
pub(super) fn sides(points: &[Point], is_circular: bool) -> Result<Vec<Side>, String> {
    if !is_circular {
        return Ok(points
            .windows(2)
            .map(|pair| Side::Line(Segment::new(pair[0], pair[1])))
            .collect());
    } else if points.len().is_multiple_of(2) || points.len() == 1 {
        return Err("a CIRCULARSTRING needs 3, 5, 7, … points".into());
    }
    let arc =
        |arc: &[Point]| Side::through(arc[0], arc[1], arc[2]).map_err(|error| error.to_string());
    points.windows(3).step_by(2).map(arc).collect()
}
