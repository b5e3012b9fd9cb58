//! A finished table, for the terminal, Markdown, LaTeX or HTML.

use geom_io::text::{columns, markup, printable};

pub(super) struct Sheet {
    pub(super) name: String,
    pub(super) title: String,
    pub(super) note: String,
    /// The first is the header.
    pub(super) rows: Vec<Vec<String>>,
    /// Whether its cells are sentences, which a terminal shows one under another.
    pub(super) prose: bool,
}

impl Sheet {
    pub(super) fn terminal(&self) -> String {
        const MOST_ROWS: usize = 31;
        let shown = &self.rows[..self.rows.len().min(MOST_ROWS)];
        let entry = |row: &Vec<String>| {
            format!(
                "  {:<13} {}\n  {:<13} {}\n",
                row[0],
                printable(&row[1]),
                "",
                printable(&row[2])
            )
        };
        let mut text = format!(
            "{}\n{}",
            printable(&self.title),
            if self.prose { shown[1..].iter().map(entry).collect() } else { columns(shown) }
        );
        if shown.len() < self.rows.len() {
            text += &format!(
                "… and {} more rows, in tables/{}.md\n",
                self.rows.len() - shown.len(),
                self.name
            );
        }
        if self.note.is_empty() { text } else { format!("{text}{}\n", self.note) }
    }

    pub(super) fn markdown(&self) -> String {
        let escape = |text: &String| -> String {
            let guard =
                |c: char| "\\`*_[]<>|&$~".contains(c).then_some('\\').into_iter().chain([c]);
            printable(text).chars().flat_map(guard).collect()
        };
        let line = |row: &Vec<String>| {
            format!("| {} |\n", row.iter().map(escape).collect::<Vec<_>>().join(" | "))
        };
        let rule = if self.prose { "---|" } else { "--:|" }.repeat(self.rows[0].len() - 1);
        let body: String = self.rows[1..].iter().map(line).collect();
        format!(
            "**{}**\n\n{}|---|{rule}\n{body}\n{}",
            escape(&self.title),
            line(&self.rows[0]),
            escape(&self.note)
        )
        .trim_end()
        .to_owned()
            + "\n"
    }

    /// A float cannot break across pages, so a long table is several.
    pub(super) fn latex(&self) -> String {
        // What surely fits the standard classes, whose text is 45 small lines high and 80 letters wide.
        const LINES: usize = 38;
        const CAPTION_LETTERS: usize = 70;
        const CELL_LETTERS: usize = 26;
        let lines = |text: &str, letters| text.chars().count().div_ceil(letters);
        let height = |row: &[String]| {
            let cells = row.iter().filter(|_| self.prose);
            cells.map(|cell| lines(cell, CELL_LETTERS)).fold(1, usize::max)
        };
        let mut text = String::from(
            "% Needs \\usepackage{booktabs}. With graphicx, a wide table shrinks to fit.\n",
        );
        let mut caption = format!(
            "\\caption{{{}. {}}}\n\\label{{tab:{}}}",
            latex(&self.title),
            latex(&self.note),
            self.name
        );
        let (mut start, mut used) = (1, lines(&caption, CAPTION_LETTERS));
        for (place, row) in self.rows.iter().enumerate().skip(1) {
            if used + height(row) > LINES && place > start {
                text += &self.latex_float(&caption, &self.rows[start..place]);
                caption =
                    format!("\\tablename~\\ref{{tab:{}}}, continued\\par\\smallskip", self.name);
                (start, used) = (place, 1);
            }
            used += height(row);
        }
        text + &self.latex_float(&caption, &self.rows[start..])
    }

    fn latex_float(&self, caption: &str, rows: &[Vec<String>]) -> String {
        let line = |row: &Vec<String>| {
            format!(
                "{} \\\\\n",
                row.iter().map(|cell| latex_cell(cell)).collect::<Vec<_>>().join(" & ")
            )
        };
        let format =
            if self.prose { "p{0.38\\linewidth}" } else { "r" }.repeat(self.rows[0].len() - 1);
        format!(
            "\\begin{{table}}\n\\centering\\small\n{caption}\n\
             \\setbox0\\hbox{{\\begin{{tabular}}{{l{format}}}\n\\toprule\n{}\\midrule\n{}\\bottomrule\n\\end{{tabular}}}}\n\
             \\ifdefined\\resizebox\\ifdim\\wd0>\\linewidth\\setbox0\\hbox{{\\resizebox{{\\linewidth}}{{!}}{{\\copy0}}}}\\fi\\fi\n\
             \\leavevmode\\box0\n\\end{{table}}\n",
            line(&self.rows[0]),
            rows.iter().map(line).collect::<String>(),
        )
    }

    pub(super) fn html(&self) -> String {
        let line = |tag: &str, row: &Vec<String>| {
            format!(
                "<tr>{}</tr>\n",
                row.iter()
                    .map(|cell| format!("<{tag}>{}</{tag}>", markup(cell)))
                    .collect::<String>()
            )
        };
        format!(
            "<h2>{}</h2>\n<div class=\"scroll\"><table class=\"{}\">\n{}{}</table></div>\n<p class=\"note\">{}</p>\n",
            markup(&self.title),
            if self.prose { "prose" } else { "figures" },
            line("th", &self.rows[0]),
            self.rows[1..].iter().map(|row| line("td", row)).collect::<String>(),
            markup(&self.note)
        )
    }
}

fn latex_cell(cell: &str) -> String {
    if let Some(starred) = cell.strip_suffix('*') {
        return latex_cell(starred) + "{*}";
    } else if let Some((mean, margin)) = cell.split_once(" ± ") {
        return format!("{} $\\pm$ {}", latex_cell(mean), latex_cell(margin));
    }
    match cell.split_once('e').filter(|_| cell.parse::<f64>().is_ok()) {
        Some((digits, exponent)) => format!("${digits}\\times10^{{{exponent}}}$"),
        None => latex(cell),
    }
}

fn latex(text: &str) -> String {
    let letter = |c: char| match c {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{c}"),
        '[' | ']' | '*' => format!("{{{c}}}"),
        '<' | '>' | '|' => format!("${c}$"),
        _ => {
            let named = [
                ('\\', "\\textbackslash{}"),
                ('~', "\\textasciitilde{}"),
                ('^', "\\textasciicircum{}"),
                ('χ', "$\\chi$"),
                ('²', "$^2$"),
                ('ε', "$\\varepsilon$"),
                ('ρ', "$\\rho$"),
                ('π', "$\\pi$"),
                ('−', "$-$"),
                ('±', "$\\pm$"),
                ('≤', "$\\le$"),
                ('≥', "$\\ge$"),
            ];
            named
                .iter()
                .find(|entry| entry.0 == c)
                .map_or_else(|| c.to_string(), |entry| entry.1.into())
        }
    };
    printable(text).chars().map(letter).collect()
}
