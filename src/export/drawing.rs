//! A figure in each format that it can be drawn in.

use std::io::{self, Write};

use super::graph::{Parents, mermaid_excess, write_dot, write_mermaid};
use super::svg::write_svg;
use super::tikz::{tikz_excess, write_tikz};
use super::{Shortfall, write_row};
use crate::diagram::{Figure, classes_figure};
use crate::support::choice;
use crate::syntax::Syntax;

choice! {
    DiagramFormat { Text = "text", Svg = "svg", Mermaid = "mermaid", Dot = "dot", Tikz = "tikz" }
}

#[derive(Clone, Copy)]
pub struct Drawing {
    pub format: DiagramFormat,
    /// Unless this says how many, a figure has no more than the format's tool can take.
    pub boxes: Option<usize>,
    /// For text only, as is `color`.
    pub ascii: bool,
    pub color: bool,
}

impl Drawing {
    pub fn classes(self, out: &mut dyn Write, syntax: &Syntax, width: usize) -> io::Result<Shortfall> {
        self.write(out, Parents::Above, |most| classes_figure(syntax, width, most))
    }

    /// `figure` gives one of at most so many boxes.
    pub(super) fn write(
        self,
        out: &mut dyn Write,
        parents: Parents,
        figure: impl Fn(usize) -> Figure,
    ) -> io::Result<Shortfall> {
        let mut most = self.boxes.unwrap_or(self.format.default_boxes());
        loop {
            let figure = figure(most);
            let mut source = Vec::new();
            let excess = match self.format {
                DiagramFormat::Text => {
                    figure.rows(self.ascii).try_for_each(|row| write_row(out, &row, self.color)).map(|()| None)
                }
                DiagramFormat::Svg => write_svg(out, &figure).map(|()| None),
                DiagramFormat::Dot => write_dot(out, &figure, parents).map(|()| None),
                DiagramFormat::Mermaid => write_mermaid(&mut source, &figure, parents)
                    .map(|()| mermaid_excess(&figure, &String::from_utf8_lossy(&source))),
                DiagramFormat::Tikz => {
                    write_tikz(&mut source, &figure).map(|()| tikz_excess(&figure, &String::from_utf8_lossy(&source)))
                }
            }?;
            if excess.is_none() || self.boxes.is_some() || most == 1 {
                out.write_all(&source)?;
                return Ok(Shortfall { cut_short: Some(figure.left_out).filter(|&left_out| left_out > 0), excess });
            }
            most = (most.min(figure.panels.len()) * 4 / 5).max(1);
        }
    }
}

impl DiagramFormat {
    /// The columns of a picture: a slide has room for more than a terminal.
    pub const PICTURE_WIDTH: usize = 132;

    /// The most boxes that a diagram has unless `--max-lines` says otherwise.
    fn default_boxes(self) -> usize {
        match self {
            Self::Mermaid => 100,
            Self::Tikz => 300,
            Self::Text | Self::Svg | Self::Dot => crate::limits::DEFAULT_LINES,
        }
    }
}
