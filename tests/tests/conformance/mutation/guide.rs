//! A BDEW guide, read without the importer, and the segments that follow it.

use roxmltree::{Document, Node};

/// A variant of a segment or a group.
#[derive(Clone)]
pub(super) struct Part {
    pub(super) tag: String,
    pub(super) position: u32,
    pub(super) is_required: bool,
    pub(super) max: usize,
    pub(super) items: Vec<Item>,
    /// Those of a group, from its trigger on.
    pub(super) parts: Vec<Part>,
    level: u32,
}

/// A composite, a component or a stand-alone data element.
#[derive(Clone)]
pub(super) struct Item {
    pub(super) tag: String,
    pub(super) is_required: bool,
    pub(super) is_used: bool,
    pub(super) format: String,
    pub(super) codes: Vec<String>,
    components: Vec<Item>,
}

/// A tag, and the components of each data element.
pub(super) type Segment = (String, Vec<Vec<String>>);

fn tag(node: Node<'_, '_>) -> String {
    node.tag_name().name()[2..].to_owned()
}

fn is_required(node: Node<'_, '_>) -> bool {
    matches!(node.attribute("Status_Specification"), Some("M" | "R"))
}

fn item(node: Node<'_, '_>) -> Item {
    let (codes, components): (Vec<_>, Vec<_>) =
        node.children().filter(Node::is_element).partition(|it| it.has_tag_name("Code"));
    let codes = codes.iter().filter(|code| code.attribute("Name") != Some("Beispielcode"));
    Item {
        tag: tag(node),
        is_required: is_required(node),
        is_used: node.attribute("Status_Specification") != Some("N"),
        format: node.attribute("Format_Specification").unwrap_or_default().to_owned(),
        codes: codes.filter_map(|code| code.text()).map(str::to_owned).collect(),
        components: components.into_iter().map(item).collect(),
    }
}

/// The segments and groups of a guide but UNA, UNT and UNZ. The levels say how they are nested.
pub(super) fn parts(xml: &str) -> Vec<Part> {
    let (document, mut top) = (Document::parse(xml).unwrap(), Vec::<Part>::new());
    let is_part = |node: &Node<'_, '_>| {
        node.has_attribute("Level") && !matches!(&*tag(*node), "UNA" | "UNT" | "UNZ")
    };
    for node in document.descendants().filter(is_part) {
        let number = |name| node.attribute(name).unwrap().parse::<u32>().unwrap();
        let items = node.children().filter(|it| it.is_element() && !it.has_attribute("Level"));
        let (level, mut parts) = (number("Level"), &mut top);
        let holds =
            |it: &Part| it.tag.starts_with("SG") && (it.parts.is_empty() || it.level < level);
        while parts.last().is_some_and(holds) {
            parts = &mut parts.last_mut().unwrap().parts;
        }
        parts.push(Part {
            tag: tag(node),
            position: number("Counter"),
            is_required: is_required(node),
            max: number("MaxRep_Specification") as usize,
            items: items.map(item).collect(),
            parts: Vec::new(),
            level,
        });
    }
    top
}

impl Item {
    /// Its components, or else itself.
    pub(super) fn values(&self) -> &[Self] {
        if self.components.is_empty() { std::slice::from_ref(self) } else { &self.components }
    }

    pub(super) fn length(&self) -> usize {
        self.format.trim_start_matches(['a', 'n', '.']).parse().unwrap()
    }

    /// So many characters of its class, which are no code of any guide.
    pub(super) fn filler(&self, length: usize) -> String {
        let is_numeric = self.format.starts_with('n');
        if is_numeric { "8" } else { "Q" }.repeat(length)
    }

    fn value(&self) -> String {
        match (self.codes.first(), &*self.tag) {
            (Some(code), _) => code.clone(),
            (_, "0017") => "260101".to_owned(),
            (_, "0019") => "1200".to_owned(),
            (_, "0025") => "AA".to_owned(),
            _ => self.filler(self.length()),
        }
    }
}

impl Part {
    /// With every value that is used, or else with the required ones.
    pub(super) fn segment(&self, is_full: bool) -> Segment {
        let is_sent = |item: &Item| item.is_required || (is_full && item.is_used);
        let element = |item: &Item| {
            let value =
                |it: &Item| if is_sent(item) && is_sent(it) { it.value() } else { String::new() };
            item.values().iter().map(value).collect()
        };
        dated((self.tag.clone(), self.items.iter().map(element).collect()))
    }
}

/// Gives a DTM a value of its format.
pub(super) fn dated((tag, mut elements): Segment) -> Segment {
    if let ("DTM", [composite]) = (&*tag, &mut elements[..])
        && let [_, date, format] = &mut composite[..]
    {
        *date = match &**format {
            "102" => "20260101",
            "104" => "01010201",
            "303" => "202601011200?+00",
            "304" => "20260101120000?+00",
            "610" => "202601",
            "602" => "2026",
            _ => "0101",
        }
        .to_owned();
    }
    (tag, elements)
}
