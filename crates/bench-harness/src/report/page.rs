//! `report.html`, which needs no other file and no network.

use geom_io::text::markup;

use super::sheet::Sheet;
use crate::manifest::Manifest;
use crate::plan::{Plan, value_text};

const STYLE: &str = "\
body{font:15px/1.5 system-ui,sans-serif;color:#1c1c1c;max-width:1000px;margin:2rem auto;padding:0 1rem}\
h1{font-size:1.6rem}h2{font-size:1.1rem;margin:2.2rem 0 .5rem}\
.scroll{overflow:auto;max-height:44rem}table{border-collapse:collapse;font-variant-numeric:tabular-nums}\
th,td{padding:.25rem .7rem;border-bottom:1px solid #ddd;text-align:left;vertical-align:top}\
th{border-bottom:2px solid #444;position:sticky;top:0;background:#fff}\
.figures td+td,.figures th+th{text-align:right}.figures td,td:first-child{white-space:nowrap}\
.prose td:first-child,figcaption b{font-weight:600}figcaption b{display:block;color:#1c1c1c}.note,figcaption{color:#666;font-size:.85rem}\
figure{margin:2rem 0}img{max-width:100%}pre{background:#f5f5f5;padding:1rem;overflow:auto}";

pub(super) struct Figure {
    pub(super) file: String,
    pub(super) title: String,
    pub(super) note: String,
    pub(super) svg: Option<String>,
}

impl Figure {
    /// As an image, a picture cannot run a script or clash with another's ids.
    fn html(&self) -> String {
        let (file, title) = (markup(&self.file), markup(&self.title));
        let Some(svg) = &self.svg else {
            return format!("<p class=\"note\">{file}: there is nothing to show.</p>\n");
        };
        let escaped =
            |c: char| if "%#\"<>&\n".contains(c) { format!("%{:02X}", c as u32) } else { c.into() };
        format!(
            "<figure><img alt=\"{title}\" src=\"data:image/svg+xml;charset=utf-8,{}\"><figcaption><b>{title}</b> {} plots/{file}</figcaption></figure>\n",
            svg.chars().map(escaped).collect::<String>(),
            markup(&self.note)
        )
    }
}

pub(super) fn page(
    plan: &Plan,
    manifest: &Manifest,
    sheets: &[Sheet],
    figures: &[Figure],
) -> String {
    let config = &plan.config;
    let machine = |m: &serde_json::Value| {
        format!(
            "{} thread{} of {} ({})",
            m["threads"],
            if m["threads"] == 1 { "" } else { "s" },
            value_text(&m["cpu"]),
            value_text(&m["simd"])
        )
    };
    let build = |own: &serde_json::Value| {
        format!("{}, {} build", value_text(&own["version"]), value_text(&own["profile"]))
    };
    let facts = format!(
        "Blocks: {}. Variants: {}. Trials: {}. Seed: {}. disccover {}, on {}. {}",
        plan.blocks.len(),
        plan.variants.len(),
        config.trials,
        config.seed,
        manifest.builds().map(build).collect::<Vec<_>>().join(" and "),
        manifest.machines.iter().map(machine).collect::<Vec<_>>().join(" and "),
        manifest.doubt_of_times().unwrap_or_default()
    );
    let stored: Vec<String> =
        format!("{:#}", serde_json::json!(manifest)).lines().map(markup).collect();
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width\">\n\
         <title>{title}</title>\n<style>{STYLE}</style>\n<h1>{title}</h1>\n<p>{}</p>\n<p class=\"note\">{}</p>\n{}{}\
         <details><summary>The config, the build and the machine</summary><pre>{}</pre></details>\n</html>\n",
        markup(&config.description),
        markup(facts.trim_end()),
        sheets.iter().map(Sheet::html).collect::<String>(),
        figures.iter().map(Figure::html).collect::<String>(),
        stored.join("\n"),
        title = markup(&config.title),
    )
}
