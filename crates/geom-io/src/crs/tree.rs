//! The bracketed syntax of well-known text for coordinate systems.

const MOST_NESTING: usize = 32;

/// `KEYWORD["text", 1.5, WORD, CHILD[…]]`.
#[derive(Debug, Default)]
pub(super) struct Node {
    /// In capitals.
    keyword: String,
    /// Its texts, numbers and bare words, in order.
    values: Vec<String>,
    children: Vec<Node>,
}

impl Node {
    /// The first node in a text. Esri writes a vertical system after it.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let (keyword, mut rest) = text.split_once(['[', '('])?;
        Self::body(keyword, &mut rest, 0)
    }

    fn body(keyword: &str, rest: &mut &str, depth: usize) -> Option<Self> {
        let mut node = Self { keyword: keyword.trim().to_uppercase(), ..Self::default() };
        loop {
            *rest = rest.trim_start_matches(|c: char| c == ',' || c.is_whitespace());
            if let Some(after) = rest.strip_prefix([']', ')']) {
                *rest = after;
                return Some(node);
            } else if rest.starts_with('"') {
                // A doubled quote stands for one.
                let mut parts = Vec::new();
                while let Some(quoted) = rest.strip_prefix('"') {
                    let part;
                    (part, *rest) = quoted.split_once('"')?;
                    parts.push(part);
                }
                node.values.push(parts.join("\""));
            } else {
                let word;
                (word, *rest) = rest.split_at(rest.find([',', '[', '(', ']', ')'])?);
                match rest.strip_prefix(['[', '(']) {
                    Some(_) if depth == MOST_NESTING => return None,
                    Some(inside) => {
                        *rest = inside;
                        node.children.push(Self::body(word, rest, depth + 1)?);
                    }
                    None => node.values.push(word.trim().into()),
                }
            }
        }
    }

    pub(super) fn name(&self) -> &str {
        self.text(0)
    }

    pub(super) fn text(&self, place: usize) -> &str {
        self.values.get(place).map_or("", String::as_str)
    }

    pub(super) fn number(&self, place: usize) -> Option<f64> {
        self.text(place).parse().ok().filter(|number: &f64| number.is_finite())
    }

    /// Its children that have one of these keywords.
    pub(super) fn all<'a>(&'a self, keywords: &'a [&str]) -> impl Iterator<Item = &'a Self> {
        self.children.iter().filter(|child| keywords.contains(&child.keyword.as_str()))
    }

    pub(super) fn child<'a>(&'a self, keywords: &'a [&str]) -> Option<&'a Self> {
        self.all(keywords).next()
    }

    /// The first node with one of these keywords, at any depth.
    pub(super) fn find(&self, keywords: &[&str]) -> Option<&Self> {
        let own = keywords.contains(&self.keyword.as_str()).then_some(self);
        own.or_else(|| self.children.iter().find_map(|child| child.find(keywords)))
    }

    /// The factor of its unit, to metres or radians.
    pub(super) fn unit(&self) -> Option<f64> {
        let unit = self.child(&["UNIT", "LENGTHUNIT", "ANGLEUNIT", "SCALEUNIT"]);
        unit?.number(1).filter(|&factor| factor > 0.0)
    }

    /// Its EPSG or Esri code.
    pub(super) fn code(&self) -> Option<u32> {
        let id = self.child(&["AUTHORITY", "ID"])?;
        ["EPSG", "ESRI"]
            .contains(&id.name().to_uppercase().as_str())
            .then(|| id.text(1).parse().ok())?
    }
}
