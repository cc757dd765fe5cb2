//! A calculator by precedence climbing, straight over the bytes, with no tokens or allocation.

support::contender!(|input| support::fold_lines(input, evaluate));

const MAX_DEPTH: u32 = 256;
const UNARY: u8 = 3;

/// The offset of a syntax error.
type Error = usize;

fn evaluate(text: &str) -> Result<f64, Error> {
    let mut parser = Parser { text, at: 0 };
    let value = parser.expression(0, 0)?;
    match parser.peek_token() {
        None => Ok(value),
        Some(_) => Err(parser.at),
    }
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
}

impl Parser<'_> {
    fn expression(&mut self, min_power: u8, depth: u32) -> Result<f64, Error> {
        let mut left = self.operand(depth)?;
        loop {
            let (operator, power) = match self.peek_token() {
                Some(operator @ (b'+' | b'-')) => (operator, 1),
                Some(operator @ (b'*' | b'/')) => (operator, 2),
                _ => return Ok(left),
            };
            if power < min_power {
                return Ok(left);
            }
            self.at += 1;
            let right = self.expression(power + 1, depth)?;
            left = match operator {
                b'+' => left + right,
                b'-' => left - right,
                b'*' => left * right,
                _ => left / right,
            };
        }
    }

    #[inline]
    fn operand(&mut self, depth: u32) -> Result<f64, Error> {
        match self.peek_token() {
            Some(b'0'..=b'9') => self.number(),
            Some(b'-') if depth < MAX_DEPTH => {
                self.at += 1;
                Ok(-self.expression(UNARY, depth + 1)?)
            }
            Some(b'(') if depth < MAX_DEPTH => {
                self.at += 1;
                let value = self.expression(0, depth + 1)?;
                if self.peek_token() != Some(b')') {
                    return Err(self.at);
                }
                self.at += 1;
                Ok(value)
            }
            _ => Err(self.at),
        }
    }

    fn number(&mut self) -> Result<f64, Error> {
        let start = self.at;
        self.skip_while(|byte| byte.is_ascii_digit());
        if let [b'.', b'0'..=b'9', ..] = self.text.as_bytes()[self.at..] {
            self.at += 2;
            self.skip_while(|byte| byte.is_ascii_digit());
        }
        self.text[start..self.at].parse().map_err(|_| start)
    }

    /// The first byte of the next token.
    fn peek_token(&mut self) -> Option<u8> {
        self.skip_while(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n'))
    }

    /// Returns the byte that it stopped at.
    fn skip_while(&mut self, test: impl Fn(u8) -> bool) -> Option<u8> {
        loop {
            let byte = *self.text.as_bytes().get(self.at)?;
            if !test(byte) {
                return Some(byte);
            }
            self.at += 1;
        }
    }
}
