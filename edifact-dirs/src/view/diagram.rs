//! The branching diagram of a message. It is read from left to right and top to bottom, and wraps
//! into bands that fit a page.

use super::words::{escape, heading, status};
use crate::layout::{Field, Record};

const COLUMNS: usize = 15;
const PITCH: usize = 98;
const BOX_WIDTH: usize = 90;
/// The part of a group's box above its trigger, and a segment's box.
const CAP_HEIGHT: usize = 18;
const BOX_HEIGHT: usize = 56;
const LEVEL_HEIGHT: usize = CAP_HEIGHT + BOX_HEIGHT + 26;
const LEFT: usize = 112;
const RIGHT: usize = 56;
const TOP: usize = 84;
const BAND_GAP: usize = 30;
const NAME_LINE: usize = 18;

pub(super) const STYLE: &str = "text{font-family:'DejaVu Sans',Verdana,sans-serif;font-size:8.5px;fill:#1c2430;text-anchor:middle}\
    path{fill:none;stroke:#55606f;stroke-width:1.2}rect{fill:#fff;stroke:#55606f}\
    .due{fill:#e3edfb;stroke:#1f57a8;stroke-width:1.6}.cap{fill:#55606f}.cap.due{fill:#1f57a8}.rule{stroke:#dde2ea}\
    .tag{font-size:13px;font-weight:bold}.terms{font-size:9.5px;font-weight:bold}.light{fill:#fff}\
    .aside{font-size:10px;fill:#5d6878;text-anchor:start}.end{text-anchor:end}.title{font-size:20px;font-weight:bold;text-anchor:start}";

/// A segment, or a group with its trigger.
struct Node<'r> {
    field: &'r Field,
    column: usize,
    level: usize,
    /// The level of the line that it hangs from.
    line: usize,
}

/// The line from which the entries of the message or of a group hang.
struct Line<'r> {
    owner: &'r str,
    level: usize,
    first: usize,
    last: usize,
}

#[derive(Default)]
struct Plan<'r> {
    nodes: Vec<Node<'r>>,
    lines: Vec<Line<'r>>,
    columns: usize,
}

impl<'r> Plan<'r> {
    /// Gives each leaf a column. A group stands above its first entry.
    fn place(&mut self, owner: &'r str, fields: &'r [Field], line: usize) {
        let (first, mut last) = (self.columns, None);
        for field in fields.iter().filter(|field| !matches!(field.usage, Some('N' | 'X'))) {
            let is_single = field.group().is_none() && field.narrowed_max.unwrap_or(field.max) == 1;
            let (column, level) = (self.columns, if line == 0 && !is_single { 1 } else { line });
            self.nodes.push(Node { field, column, level, line });
            if let Some(group) = field.group() {
                self.place(&group.tag, &group.fields[1..], level + 1);
            }
            self.columns = self.columns.max(column + 1);
            last = Some(column);
        }
        self.lines.extend(last.map(|last| Line { owner, level: line, first, last }));
    }
}

pub(super) fn svg(message: &Record, profile: Option<&str>) -> String {
    let mut plan = Plan::default();
    plan.place(&message.tag, &message.fields, 0);
    let width = LEFT + plan.columns.clamp(8, COLUMNS) * PITCH + RIGHT;
    let (mut body, mut top) = (String::new(), TOP);
    for start in (0..plan.columns).step_by(COLUMNS) {
        let band =
            Band { columns: start..start + COLUMNS, top, width, levels: vec![], out: &mut body };
        top = band.draw(&plan) + BAND_GAP;
    }
    let title = escape(&heading(message));
    let statuses = profile.map_or(String::new(), |name| {
        format!(", and in profile {}: R required, A advised, D dependent, O optional", escape(name))
    });
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{top}\" viewBox=\"0 0 {width} {top}\">\n\
         <title>{title}</title>\n<style>{STYLE}</style>\n<rect width=\"100%\" height=\"100%\" style=\"stroke:none\"/>\n\
         <text class=\"title\" x=\"20\" y=\"36\">{title}</text>\n\
         <text class=\"aside\" x=\"20\" y=\"56\">Each box has the status and the maximum of repeats. M mandatory, C conditional{statuses}.</text>\n\
         {body}</svg>\n"
    )
}

/// The diagram for a page that has its [`STYLE`]: an image for each band, so that it can be
/// printed on several sheets.
pub(super) fn bands(message: &Record, columns: usize) -> String {
    let mut plan = Plan::default();
    plan.place(&message.tag, &message.fields, 0);
    let width = LEFT + columns * PITCH + RIGHT;
    let image = |start| {
        let (columns, mut body) = (start..start + columns, String::new());
        let band = Band { columns, top: BAND_GAP / 2, width, levels: vec![], out: &mut body };
        let height = band.draw(&plan);
        format!("<svg viewBox=\"0 0 {width} {height}\">\n{body}</svg>\n")
    };
    (0..plan.columns).step_by(columns).map(image).collect()
}

struct Band<'a> {
    columns: std::ops::Range<usize>,
    top: usize,
    width: usize,
    /// For each level, where its line runs. One without boxes here is drawn flat.
    levels: Vec<usize>,
    out: &'a mut String,
}

impl Band<'_> {
    /// Returns where the band ends.
    fn draw(mut self, plan: &Plan<'_>) -> usize {
        let columns = self.columns.clone();
        let nodes: Vec<&Node<'_>> =
            plan.nodes.iter().filter(|node| columns.contains(&node.column)).collect();
        *self.out +=
            &format!("<path class=\"rule\" d=\"M20 {}H{}\"/>\n", self.top - 14, self.width - 20);
        let mut y = self.top;
        for level in 0..=nodes.iter().map(|node| node.level).max().unwrap_or(0) {
            self.levels.push(y);
            let has_boxes = nodes.iter().any(|node| node.level == level);
            if has_boxes {
                self.text("aside", 20, y + 52, &format!("Level {level}"));
            }
            y += if has_boxes { LEVEL_HEIGHT } else { 16 };
        }
        for line in
            plan.lines.iter().filter(|line| line.first < columns.end && line.last >= columns.start)
        {
            self.line(line);
        }
        nodes.iter().for_each(|node| self.node(node));
        y
    }

    fn centre(&self, column: usize) -> usize {
        LEFT + (column - self.columns.start) * PITCH + PITCH / 2
    }

    fn text(&mut self, class: &str, x: usize, y: usize, text: &str) {
        *self.out +=
            &format!("<text class=\"{class}\" x=\"{x}\" y=\"{y}\">{}</text>\n", escape(text));
    }

    /// A line that goes on in another band is named where it leaves and where it comes back.
    fn line(&mut self, line: &Line<'_>) {
        let (y, edge) = (self.levels[line.level], self.width - RIGHT);
        let from = if line.first < self.columns.start { LEFT } else { self.centre(line.first) };
        let to = if line.last >= self.columns.end { edge } else { self.centre(line.last) };
        *self.out += &format!("<path d=\"M{from} {y}H{to}\"/>\n");
        if from == LEFT {
            self.text("aside end", LEFT - 4, y + 4, line.owner);
        }
        if to == edge {
            *self.out += &format!("<path d=\"M{} {}l5 4l-5 4\"/>\n", edge - 5, y - 4);
            self.text("aside", edge + 4, y + 4, line.owner);
        }
    }

    fn node(&mut self, node: &Node<'_>) {
        let (centre, mut y) = (self.centre(node.column), self.levels[node.level] + 13);
        let x = centre - BOX_WIDTH / 2;
        let terms = |field: &Field| {
            format!("{} {}", status(field), field.narrowed_max.unwrap_or(field.max))
        };
        let due = if matches!(status(node.field), 'M' | 'R') { "due" } else { "" };
        *self.out += &format!("<path d=\"M{centre} {}V{y}\"/>\n", self.levels[node.line]);
        let mut segment = node.field;
        if let Some(group) = node.field.group() {
            if group.fields[1..].iter().any(|field| !matches!(field.usage, Some('N' | 'X'))) {
                *self.out +=
                    &format!("<path d=\"M{centre} {y}V{}\"/>\n", self.levels[node.level + 1]);
            }
            *self.out += &format!(
                "<rect class=\"cap {due}\" x=\"{x}\" y=\"{y}\" width=\"{BOX_WIDTH}\" height=\"{CAP_HEIGHT}\"/>\n"
            );
            self.text(
                "terms light",
                centre,
                y + 13,
                &format!("{} {}", group.tag, terms(node.field)),
            );
            (segment, y) = (&group.fields[0], y + CAP_HEIGHT);
        }
        let title = node.field.guide_name.as_deref().unwrap_or(segment.title());
        let qualifier =
            node.field.qualifier.as_ref().map(|it| format!(" {it}")).unwrap_or_default();
        let tip = escape(&format!("{} {}{qualifier} {title}", segment.position, segment.tag()));
        *self.out += &format!(
            "<rect class=\"{due}\" x=\"{x}\" y=\"{y}\" width=\"{BOX_WIDTH}\" height=\"{BOX_HEIGHT}\"><title>{tip}</title></rect>\n"
        );
        // The box has room for one short code.
        let shown = if qualifier.len() <= 6 { &qualifier } else { " …" };
        self.text("tag", centre, y + 16, &format!("{}{shown}", segment.tag()));
        for (index, line) in
            two_lines(title).iter().enumerate().filter(|(_, line)| !line.is_empty())
        {
            self.text("", centre, y + 27 + index * 10, line);
        }
        self.text("terms", centre, y + 51, &terms(segment));
    }
}

/// As much of a name as fits a box.
fn two_lines(name: &str) -> [String; 2] {
    let (mut lines, mut index) = ([String::new(), String::new()], 0);
    for word in name.split_inclusive([' ', '/']) {
        if index == 0 && !lines[0].is_empty() && lines[0].len() + word.trim_end().len() > NAME_LINE
        {
            index = 1;
        }
        lines[index].push_str(word);
    }
    lines.map(|line| match line.trim_end() {
        line if line.chars().count() > NAME_LINE => {
            line.chars().take(NAME_LINE - 1).chain(['…']).collect()
        }
        line => line.to_owned(),
    })
}
