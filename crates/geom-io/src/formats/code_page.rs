//! The code page of a dBASE table, from its `.cpg` file, its language byte, or its text.

use encoding_rs::Encoding;
use geom_core::{Warning, WarningKind};
use oem_cp::code_table::DECODING_TABLE_CP_MAP;
use oem_cp::code_table_type::TableType;

use crate::Source;
use crate::source::likeliest_encoding;
use crate::text::excerpt;

/// Each code page with the language bytes that mean it.
const LANGUAGES: [(u16, &[u8]); 25] = [
    (437, &[0x01, 0x09, 0x0b, 0x0d, 0x0f, 0x11, 0x15, 0x18, 0x19, 0x1b]),
    (737, &[0x6a, 0x86]),
    (850, &[0x02, 0x0a, 0x0e, 0x10, 0x12, 0x14, 0x16, 0x1a, 0x1d, 0x25, 0x37]),
    (852, &[0x1f, 0x22, 0x23, 0x40, 0x64, 0x87]),
    (857, &[0x6b, 0x88]),
    (860, &[0x24]),
    (861, &[0x67]),
    (863, &[0x1c, 0x6c]),
    (865, &[0x08, 0x17, 0x66]),
    (866, &[0x26, 0x65]),
    (874, &[0x50, 0x7c]),
    (932, &[0x13, 0x7b]),
    (936, &[0x4d, 0x7a]),
    (949, &[0x4e, 0x79]),
    (950, &[0x4f, 0x78]),
    (1250, &[0xc8]),
    (1251, &[0xc9]),
    (1252, &[0x03, 0x58, 0x59]),
    (1253, &[0xcb]),
    (1254, &[0xca]),
    (1255, &[0x7d]),
    (1256, &[0x7e]),
    (1257, &[0xcc]),
    (10000, &[0x04]),
    (10007, &[0x96]),
];

pub(super) enum CodePage {
    Web(&'static Encoding),
    /// One of those of DOS, which the Encoding Standard lacks.
    Dos(&'static TableType),
}

impl CodePage {
    /// Writers often leave the language byte as it was, so text that is valid UTF-8 outweighs it.
    pub(super) fn find(
        table: &Source,
        label: Option<&str>,
        language: u8,
        text: &[u8],
        warnings: &mut Vec<Warning>,
    ) -> Self {
        let is_unicode = std::str::from_utf8(text).is_ok();
        let by_language =
            || Self::numbered(LANGUAGES.iter().find(|entry| entry.1.contains(&language))?.0.into());
        let named =
            label.and_then(Self::named).or(is_unicode.then_some(Self::Web(encoding_rs::UTF_8)));
        // Esri's `OEM` means the DOS code page of the machine that wrote it.
        let of_dos =
            || Self::numbered(850).filter(|_| label.is_some_and(|label| label.trim() == "OEM"));
        named.or_else(by_language).or_else(of_dos).unwrap_or_else(|| {
            let guess = likeliest_encoding(text);
            let cause = label.map_or_else(
                || "it names no code page".into(),
                |label| format!("its code page `{}` is not known", excerpt(label.trim())),
            );
            let cause = format!(
                "{cause}, and it was read as {}; if names look wrong, name one in a .cpg file",
                guess.name()
            );
            warnings.push(Warning::new(WarningKind::Guessed, table.error(cause)));
            Self::Web(guess)
        })
    }

    /// By a name such as `UTF-8`, `ANSI 1251`, `CP850`, `936` or `88592`.
    fn named(label: &str) -> Option<Self> {
        let digits: String = label.chars().filter(char::is_ascii_digit).collect();
        let label = label.trim().to_lowercase().replace("big 5", "big5");
        Encoding::for_label_no_replacement(label.as_bytes())
            .map(Self::Web)
            .or_else(|| Self::numbered(digits.parse().ok()?))
    }

    fn numbered(number: u32) -> Option<Self> {
        let label = match number {
            932 => "shift_jis".into(),
            936 | 54936 => "gbk".into(),
            949 => "euc-kr".into(),
            950 => "big5".into(),
            10000 => "macintosh".into(),
            10007 => "x-mac-cyrillic".into(),
            20866 => "koi8-r".into(),
            65001 => "utf-8".into(),
            874 | 1250..=1258 => format!("windows-{number}"),
            28591..=28606 => format!("iso-8859-{}", number - 28590),
            88591..=88599 | 885_910..=885_916 => format!("iso-8859-{}", &number.to_string()[4..]),
            _ => return DECODING_TABLE_CP_MAP.get(&number.try_into().ok()?).map(Self::Dos),
        };
        Encoding::for_label(label.as_bytes()).map(Self::Web)
    }

    pub(super) fn decode(&self, bytes: &[u8]) -> String {
        match self {
            Self::Web(encoding) => encoding.decode_without_bom_handling(bytes).0.into_owned(),
            Self::Dos(table) => table.decode_string_lossy(bytes),
        }
    }
}
