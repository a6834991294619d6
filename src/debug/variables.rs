//! The values of variables and expressions in the stopped program: `print`, `locals` and `set`.

use std::ops::Range;

use super::expression::{self, Expression};
use super::history::Edit;
use super::{Answer, Session};
use crate::diagnostics::quoted;
use crate::inspect::{Machine, Memory, Place, cell_count};
use crate::translate::Kind;
use crate::{Message, message};

const SHOWN_ELEMENTS: usize = 200;

/// No more of an array than this is read. A watch reads it after every instruction.
pub(super) const MAX_READ_CELLS: usize = 4096;

/// What an expression stands for.
enum Value {
    Number(i32),
    Variable(Place),
}

impl Session<'_> {
    pub(super) fn print(&self, text: &str) -> Answer {
        match self.value_of(&expression::parse(text)?)? {
            Value::Number(number) => Ok(format!("{text} = {number}")),
            Value::Variable(place) => Ok(self.show(text, &place)),
        }
    }

    pub(super) fn locals(&self) -> String {
        let (now, compilation) = (self.snapshot(), self.compilation);
        let mut lines = Vec::new();
        for id in compilation.symbols_at(compilation.procedure_at(now.address), now.address) {
            let name = compilation.source().slice(compilation.table.symbols[id].name);
            let is_hidden = compilation.symbol_named(name, now.address).is_some_and(|(meant, _)| meant > id);
            if let Some(place) = now.place_of(id, now.base()).filter(|_| !is_hidden) {
                lines.push(self.show(name, &place));
            }
        }
        if lines.is_empty() { self.say(message!("there are no local variables here")) } else { lines.join("\n") }
    }

    pub(super) fn set(&mut self, text: &str) -> Answer {
        let (target, value) = expression::parse_assignment(text)?;
        let (place, value) = (self.locate(&target)?, self.evaluate(&value)?);
        let before = self.number_in(&place)?;
        self.edit(Edit { memory: place.memory, address: place.address, value })?;
        let name = match (&target, self.snapshot().name_of_cell(place.address)) {
            (Expression::Name(name), _) => name.clone(),
            (_, Some(element)) => element.text,
            (_, None) => self.say(message!("cell {cell}", cell = place.address)),
        };
        Ok(self.say(message!("{name} = {now} (was {before})", name, now = value, before)))
    }

    fn show(&self, name: &str, place: &Place) -> String {
        format!("{name} = {}", format_values(place, &self.read(place)))
    }

    pub(super) fn read(&self, place: &Place) -> Vec<i32> {
        let now = self.snapshot();
        let cell = |address: usize| match (place.memory, now.machine) {
            (Memory::TmRegisters, Machine::Tm(machine)) => machine.registers[address],
            _ => now.cell(address),
        };
        (0..place.cell_count().min(MAX_READ_CELLS)).map(|index| cell(place.address_of_cell(index))).collect()
    }

    pub(super) fn evaluate(&self, expression: &Expression) -> Result<i32, Message> {
        match self.value_of(expression)? {
            Value::Number(number) => Ok(number),
            Value::Variable(place) => self.number_in(&place),
        }
    }

    pub(super) fn locate(&self, expression: &Expression) -> Result<Place, Message> {
        match self.value_of(expression)? {
            Value::Variable(place) => Ok(place),
            Value::Number(_) => Err(message!("that is a constant or some other value, and not a variable")),
        }
    }

    fn number_in(&self, place: &Place) -> Result<i32, Message> {
        if !place.dimensions.is_empty() {
            return Err(message!("that is a whole array; name one element, such as a[2]"));
        }
        Ok(self.read(place)[0])
    }

    fn value_of(&self, expression: &Expression) -> Result<Value, Message> {
        match expression {
            &Expression::Number(number) => Ok(Value::Number(number)),
            Expression::Name(name) => self.value_of_name(name),
            Expression::Element(array, subscript) => {
                let array = self.locate(array)?;
                let range = array.dimensions.first().ok_or_else(|| message!("that is too many subscripts"))?;
                let (first, last) = (range.start, range.end - 1);
                let part = array.part(self.evaluate(subscript)?).map(Value::Variable);
                part.ok_or_else(|| message!("a subscript here is a number from {first} to {last}", first, last))
            }
            Expression::Binary(left, operator, right) => match (self.evaluate(left)?, *operator) {
                (0, "&&") => Ok(Value::Number(0)),
                (x, "||") if x != 0 => Ok(Value::Number(1)),
                (x, _) => operate(x, operator, self.evaluate(right)?, self.options.machine.wrap).map(Value::Number),
            },
        }
    }

    fn value_of_name(&self, name: &str) -> Result<Value, Message> {
        let (now, table) = (self.snapshot(), &self.compilation.table);
        let Some((id, distance)) = self.compilation.symbol_named(name, now.address) else {
            return self.built_in(name).ok_or_else(|| message!("there is no {name} here", name = quoted(name)));
        };
        if let Kind::Constant(value) = table.symbols[id].kind {
            return Ok(Value::Number(value));
        }
        now.place_of(id, now.base_at(distance)).map(Value::Variable).ok_or_else(|| {
            let kind = table.kind_of(&table.symbols[id]).word();
            message!("{name} is a {kind}, not a variable", name = quoted(name), kind)
        })
    }

    /// The names that need no declaration. They are the only way to the state of a listing.
    fn built_in(&self, name: &str) -> Option<Value> {
        let now = self.snapshot();
        let register = |number: u8| Value::Variable(Place::single(Memory::TmRegisters, number.into()));
        Some(match (name.as_bytes(), now.machine) {
            (b"true", _) => Value::Number(1),
            (b"false", _) => Value::Number(0),
            (b"stack", Machine::Pcode(_)) | (b"data", Machine::Tm(_)) => {
                let addresses = 0..now.cells().len() as i64;
                Value::Variable(Place { dimensions: vec![addresses], ..Place::single(Memory::Cells, 0) })
            }
            (b"pc", Machine::Tm(_)) => register(tiny_machine::PC),
            (&[b'r', digit @ b'0'..=b'7'], Machine::Tm(_)) => register(digit - b'0'),
            _ => return None,
        })
    }

    /// Refuses a breakpoint's condition at once, if one of its names will mean nothing at that address.
    pub(super) fn check_names(&self, expression: &Expression, address: usize) -> Result<(), Message> {
        match expression {
            Expression::Number(_) => Ok(()),
            Expression::Name(name) => {
                let is_known = self.compilation.symbol_named(name, address).is_some() || self.built_in(name).is_some();
                if is_known { Ok(()) } else { Err(message!("there is no {name} at that place", name = quoted(name))) }
            }
            Expression::Element(left, right) | Expression::Binary(left, _, right) => {
                self.check_names(left, address)?;
                self.check_names(right, address)
            }
        }
    }
}

/// The work is done in 64 bits, where it cannot overflow.
fn operate(x: i32, operator: &str, y: i32, wraps: bool) -> Result<i32, Message> {
    let (wide_x, wide_y) = (i64::from(x), i64::from(y));
    let result: i64 = match operator {
        "/" | "%" if y == 0 => return Err(message!("the expression divides by zero")),
        "+" => wide_x + wide_y,
        "-" => wide_x - wide_y,
        "*" => wide_x * wide_y,
        "/" => wide_x / wide_y,
        "%" => wide_x % wide_y,
        "&" => wide_x & wide_y,
        "|" => wide_x | wide_y,
        "^" => wide_x ^ wide_y,
        "<<" => (x << (y & 31)).into(),
        ">>" => (x >> (y & 31)).into(),
        "==" => (x == y).into(),
        "!=" => (x != y).into(),
        "<" => (x < y).into(),
        "<=" => (x <= y).into(),
        ">" => (x > y).into(),
        ">=" => (x >= y).into(),
        // The left side of this `&&` or `||` has not settled it.
        _ => (y != 0).into(),
    };
    if wraps { Ok(result as i32) } else { i32::try_from(result).map_err(|_| message!("the expression overflows")) }
}

/// `7`, or `{{1, 2}, {3, 4}}`.
pub(super) fn format_values(place: &Place, values: &[i32]) -> String {
    let shown = &values[..values.len().min(SHOWN_ELEMENTS)];
    nested(shown, &place.dimensions) + if shown.len() < place.cell_count() { " ..." } else { "" }
}

fn nested(values: &[i32], dimensions: &[Range<i64>]) -> String {
    let Some((_, inner)) = dimensions.split_first() else { return values.iter().map(i32::to_string).collect() };
    let rows: Vec<String> = values.chunks(cell_count(inner)).map(|row| nested(row, inner)).collect();
    format!("{{{}}}", rows.join(", "))
}
