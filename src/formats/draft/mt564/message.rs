//! The syntax of ISO 15022: fields, in blocks that `16R` opens and `16S` closes.

use std::fmt;

/// The most of a field that a message to the user quotes.
const MAX_QUOTED: usize = 80;

/// Options that leave an offer untaken or trade its rights. Their prices are not the event's.
const SIDE_OPTIONS: &[&str] = &["BUYA", "LAPS", "NOAC", "OVER", "SLLE"];

#[derive(Debug)]
pub struct Field<'a> {
    /// With its format's letter: `92F`.
    pub tag: &'a str,
    /// Empty for a field that has none, such as `35B`.
    pub qualifier: &'a str,
    /// Whose private code list the data is from; empty for the standard's own.
    pub scheme: &'a str,
    /// What follows the qualifier and the scheme on the first line.
    pub data: &'a str,
    /// The lines after the first.
    pub more: Vec<&'a str>,
    /// Its first.
    pub line: usize,
    /// The innermost block.
    pub block: Block<'a>,
    /// The outermost block.
    pub sequence: Block<'a>,
}

/// One occurrence of a block.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Block<'a> {
    line: usize,
    pub name: &'a str,
}

#[derive(Debug)]
pub struct Message<'a> {
    /// All but those below.
    pub fields: Vec<Field<'a>>,
    /// Those of the options that leave an offer untaken or trade its rights.
    pub side_options: Vec<Field<'a>>,
    /// The status of each option that is cancelled or inactive. Its other fields are dropped.
    pub cancellations: Vec<Field<'a>>,
}

impl<'a> Message<'a> {
    pub fn parse(text: &'a str) -> Result<Self, String> {
        let mut fields = Vec::<Field>::new();
        let mut open = Vec::<Block>::new();
        for (line, number) in text.lines().flat_map(|line| line.split('\r')).zip(1..) {
            // SWIFT's envelope may share the first and the last line of the text.
            let line = line.split_once("{4:").map_or(line, |(_, rest)| rest);
            let line = line.split_once("-}").map_or(line, |(rest, _)| rest).trim();
            match (tagged(line), open.first().zip(open.last())) {
                (Some(("16R", name)), _) => open.push(Block { line: number, name }),
                (Some(("16S", name)), Some((_, block))) if block.name == name => {
                    open.pop();
                }
                (Some(("16S", _)), _) => {
                    return Err(damaged(number, "closes a block that is not the open one"));
                }
                (Some((tag, content)), Some((&sequence, &block))) => {
                    let (qualifier, scheme, data) = qualified(content).unwrap_or(("", "", content));
                    fields.push(Field {
                        tag,
                        qualifier,
                        scheme,
                        data,
                        more: Vec::new(),
                        line: number,
                        block,
                        sequence,
                    });
                }
                (Some(_), None) => return Err(damaged(number, "is outside every block")),
                (None, Some(_)) if line.starts_with(':') => return Err(damaged(number, "has no valid tag")),
                (None, Some(_)) if !line.is_empty() => {
                    fields.last_mut().ok_or_else(|| damaged(number, "is no field"))?.more.push(line);
                }
                (None, _) => {}
            }
        }
        if let Some(block) = open.last() {
            return Err(damaged(block.line, "opens a block that never closes"));
        }
        let mut cancellations = take_options(&mut fields, Field::cancels_option);
        cancellations.retain(Field::cancels_option);
        let is_side = |field: &Field| field.qualifier == "CAOP" && SIDE_OPTIONS.contains(&field.data);
        let side_options = take_options(&mut fields, is_side);
        Ok(Self { fields, side_options, cancellations })
    }

    /// The fields so named, in any format, such as `92 GRSS` or `35`. A link's fields are of other events.
    pub fn all(&self, names: &[&str]) -> Vec<&Field<'a>> {
        let is_named = |field: &&Field| names.iter().any(|name| field.is(name));
        self.fields.iter().filter(is_named).filter(|field| field.block.name != "LINK").collect()
    }

    pub fn first(&self, name: &str) -> Option<&Field<'a>> {
        self.all(&[name]).first().copied()
    }

    /// The field so named that holds one of these codes.
    pub fn coded(&self, name: &str, codes: &[&str]) -> Option<&Field<'a>> {
        self.all(&[name]).into_iter().find(|field| codes.contains(&field.data))
    }

    pub fn has_block(&self, name: &str) -> bool {
        self.fields.iter().any(|field| field.block.name == name)
    }

    pub fn underlying(&self) -> Vec<&Field<'a>> {
        self.all(&["35"]).into_iter().filter(|field| field.block.name == "USECU").collect()
    }

    /// The fields of each block of this name.
    pub fn blocks(&self, name: &str) -> Vec<Vec<&Field<'a>>> {
        let fields: Vec<&Field> = self.fields.iter().filter(|field| field.block.name == name).collect();
        fields.chunk_by(|a, b| a.block == b.block).map(<[_]>::to_vec).collect()
    }

    /// The fields of each movement that gives the holder securities.
    pub fn credits(&self) -> Vec<Vec<&Field<'a>>> {
        let mut movements = self.blocks("SECMOVE");
        movements.retain(|movement| !is_debit(movement));
        movements
    }
}

/// Whether the movement takes something from the holder.
pub fn is_debit(movement: &[&Field]) -> bool {
    movement.iter().any(|field| field.is("22 CRDB") && field.data == "DEBT")
}

/// Takes out all the fields of each option that has such a one.
fn take_options<'a>(fields: &mut Vec<Field<'a>>, marks: impl Fn(&Field<'a>) -> bool) -> Vec<Field<'a>> {
    let options: Vec<Block> =
        fields.iter().filter(|field| marks(field)).map(|field| field.sequence).collect();
    fields.extract_if(.., |field| options.binary_search(&field.sequence).is_ok()).collect()
}

impl Field<'_> {
    fn cancels_option(&self) -> bool {
        self.sequence.name == "CAOPTN" && ["OSTA", "OPTS"].contains(&self.qualifier) && self.data != "ACTV"
    }

    /// Whether it is a quantity, an amount, a price or a rate.
    pub fn is_figure(&self) -> bool {
        ["19", "36", "90", "92"].iter().any(|number| self.is(number))
    }

    pub fn is(&self, name: &str) -> bool {
        let (number, qualifier) = name.split_once(' ').unwrap_or((name, self.qualifier));
        self.tag.starts_with(number) && self.qualifier == qualifier
    }
}

/// As it stands in the message, on one line.
impl fmt::Display for Field<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { tag, qualifier, scheme, data, more, .. } = self;
        let head = if qualifier.is_empty() { String::new() } else { format!(":{qualifier}/{scheme}/") };
        let text = format!(":{tag}:{head}{data} {}", more.join(" "));
        write!(f, "{:.MAX_QUOTED$}", text.trim_end())
    }
}

fn tagged(line: &str) -> Option<(&str, &str)> {
    let (tag, content) = line.strip_prefix(':')?.split_once(':')?;
    matches!(tag.as_bytes(), [b'0'..=b'9', b'0'..=b'9', b'A'..=b'Z']).then_some((tag, content))
}

/// `:QUAL/scheme/data`, where the scheme is usually empty.
fn qualified(content: &str) -> Option<(&str, &str, &str)> {
    let (qualifier, rest) = content.strip_prefix(':')?.split_once('/')?;
    let (scheme, data) = rest.split_once('/')?;
    Some((qualifier, scheme, data))
}

fn damaged(line: usize, fault: &str) -> String {
    format!("line {line} {fault}, so the message is damaged or cut short; get it again")
}
