//! A place in the text of a term. White space, and comments from `#` on, are passed over.

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    /// The column is counted in characters, from 1.
    pub column: usize,
    pub cause: String,
}

pub type Parsed<T> = Result<T, ParseError>;

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    text: &'a str,
    rest: &'a str,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, rest: text }
    }

    /// Returns the start of whatever comes next.
    pub fn here(&mut self) -> Self {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('#') {
            self.take(|c| c != '\n');
            self.rest = self.rest.trim_start();
        }
        *self
    }

    pub fn peek(&mut self) -> Option<char> {
        self.here().rest.chars().next()
    }

    /// Reads the mark, if that comes next.
    pub fn skip(&mut self, mark: &str) -> bool {
        let rest = self.here().rest.strip_prefix(mark);
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    /// Reads a letter, and the letters, digits and underscores after it.
    pub fn word(&mut self) -> &'a str {
        if !self.peek().is_some_and(|first| first.is_ascii_alphabetic()) {
            return "";
        }
        self.take(|c| c.is_ascii_alphanumeric() || c == '_')
    }

    /// Reads `name =`, if that comes next.
    pub fn label(&mut self) -> Option<&'a str> {
        let mut ahead = *self;
        let name = ahead.word();
        let is_label = !name.is_empty() && ahead.skip("=") && !ahead.rest.starts_with('=');
        is_label.then(|| {
            *self = ahead;
            name
        })
    }

    /// Digits and points, and perhaps an exponent.
    pub fn figure(&mut self) -> &'a str {
        let start = self.here();
        let mut last = ' ';
        self.take(|c| {
            let follows_e = matches!(std::mem::replace(&mut last, c), 'e' | 'E');
            matches!(c, '0'..='9' | '.' | 'e' | 'E') || follows_e && matches!(c, '+' | '-')
        });
        self.since(start)
    }

    /// Returns what has been read since `start`.
    pub fn since(&self, start: Self) -> &'a str {
        start.rest[..start.rest.len() - self.rest.len()].trim_end()
    }

    /// Fails unless the text ends here.
    pub fn end(&mut self, of: &str) -> Parsed<()> {
        if self.peek().is_none() { Ok(()) } else { self.expected(&format!("the end of {of}")) }
    }

    pub fn expected<T>(&mut self, what: &str) -> Parsed<T> {
        let found = self.peek().map_or("the end".into(), |c| format!("{c:?}"));
        self.fail(format!("expected {what}, found {found}"))
    }

    pub fn fail<T>(&self, cause: String) -> Parsed<T> {
        let column = self.text[..self.text.len() - self.rest.len()].chars().count() + 1;
        Err(ParseError { column, cause })
    }

    fn take(&mut self, mut belongs: impl FnMut(char) -> bool) -> &'a str {
        let end = self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len());
        let (taken, rest) = self.rest.split_at(end);
        self.rest = rest;
        taken
    }
}
