//! Undoes what PDFs and word processors do to text, remembering where each character came from.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::{Source, Span, ends_line, wrappers};

/// The text that the parsers read.
#[derive(Debug)]
pub struct Cleaned {
    pub text: String,
    /// For each byte, the span of the user's text that it stands for.
    origins: Vec<Span>,
}

impl Cleaned {
    /// A program: plain characters, with whatever it was wrapped in blanked out.
    pub fn program(source: &Source) -> Self {
        let mut cleaned = Self::characters(source);
        wrappers::unwrap(&mut cleaned.text);
        cleaned
    }

    /// Plain minus signs, spaces, quotes and line ends, no ligatures, and composed accents.
    pub fn characters(source: &Source) -> Self {
        let mut cleaned = Self { text: String::new(), origins: Vec::new() };
        let mut characters = source.text.char_indices().peekable();
        while let Some((start, first)) = characters.next() {
            let mut end = start + first.len_utf8();
            while let Some((_, mark)) =
                characters.next_if(|&(_, next)| first.is_alphabetic() && is_combining_mark(next))
            {
                end += mark.len_utf8();
            }
            let (cluster, text) = (&source.text[start..end], &mut cleaned.text);
            match first {
                '\r' if source.text[end..].starts_with('\n') => {}
                _ if ends_line(first) => text.push('\n'),
                _ if first.is_whitespace() => text.push(' '),
                '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{1a}' => {}
                '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{fe63}' => text.push('-'),
                '\u{2217}' | '×' => text.push('*'),
                '‘' | '’' | '´' => text.push('\''),
                '“' | '”' => text.push('"'),
                _ if cluster.is_ascii() => text.push(first),
                // Ligatures, full-width forms and mathematical italics.
                '\u{fb00}'..='\u{fb06}' | '\u{ff01}'..='\u{ff5e}' | '\u{1d400}'..='\u{1d7ff}' | 'ℎ' => {
                    text.extend(cluster.nfkc());
                }
                _ => text.extend(cluster.nfc()),
            }
            cleaned.origins.resize(cleaned.text.len(), Span::from(start..end));
        }
        cleaned
    }

    /// Where a range of this text is in the user's.
    pub fn span(&self, range: Range<usize>) -> Span {
        let end_of = |offset: usize| {
            offset.checked_sub(1).and_then(|last| self.origins.get(last)).map_or(0, |origin| origin.end)
        };
        let end = end_of(range.end.min(self.text.len()));
        match self.origins.get(range.start) {
            Some(origin) if !range.is_empty() => Span { start: origin.start, end },
            _ => Span { start: end, end },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pasted_characters_become_plain() {
        let source = Source::new("test", "−(ﬁx,\u{a0}–2)\u{200b}\r\nan\u{303}o");
        assert_eq!(Cleaned::characters(&source).text, "-(fix, -2)\naño");
    }

    #[test]
    fn spans_point_into_the_users_text() {
        let source = Source::new("test", "−(ﬁx, an\u{303}o)");
        let cleaned = Cleaned::characters(&source);
        assert_eq!(source.slice(cleaned.span(2..5)), "ﬁx");
        assert_eq!(source.slice(cleaned.span(7..11)), "an\u{303}o");
    }
}
