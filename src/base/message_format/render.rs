//! Fills a placeholder the way C's `printf` does, without allocating.
//! As in OpenMW, `%a` has no `0x`, and a text can be padded with zeros.

use std::fmt::Write;

use super::Placeholder;

// Writing to a `String` cannot fail, so the results of `write!` are dropped.
impl Placeholder {
    pub(crate) fn write_text(self, out: &mut String, text: &str) {
        let start = out.len();
        out.extend(text.chars().take(self.precision.map_or(usize::MAX, |most| most as usize)));
        self.pad(out, start, Some(start));
    }

    pub(crate) fn write_int(self, out: &mut String, value: i32) {
        let start = out.len();
        let digits = self.write_sign(out, value < 0);
        let _ = write!(out, "{}", value.unsigned_abs());
        self.pad(out, start, Some(digits));
    }

    pub(crate) fn write_float(self, out: &mut String, value: f32) {
        let start = out.len();
        // The sign of a NaN depends on the processor, so it is never shown.
        let digits = self.write_sign(out, value.is_sign_negative() && !value.is_nan());
        if value.is_finite() {
            self.write_magnitude(out, value.abs().into());
        } else {
            out.push_str(if value.is_nan() { "nan" } else { "inf" });
        }
        if matches!(self.letter, b'E' | b'G' | b'A') {
            out[digits..].make_ascii_uppercase();
        }
        self.pad(out, start, value.is_finite().then_some(digits));
    }

    fn write_magnitude(self, out: &mut String, magnitude: f64) {
        let precision = self.precision.unwrap_or(6) as usize;
        match self.letter.to_ascii_lowercase() {
            b'f' => {
                let _ = write!(out, "{magnitude:.precision$}");
                self.keep_point(out, precision);
            }
            b'e' => {
                let exponent = write_mantissa(out, magnitude, precision);
                self.keep_point(out, precision);
                let _ = write!(out, "e{exponent:+03}");
            }
            b'g' => self.write_general(out, magnitude, precision.max(1)),
            _ => write_hexadecimal(out, magnitude),
        }
    }

    /// Gives the position where the digits will start.
    fn write_sign(self, out: &mut String, negative: bool) -> usize {
        if negative {
            out.push('-');
        } else if self.plus_sign {
            out.push('+');
        } else if self.space_sign {
            out.push(' ');
        }
        out.len()
    }

    /// The flag `#` asks for a point even where no decimals follow it.
    fn keep_point(self, out: &mut String, decimals: usize) {
        if self.alternate && decimals == 0 {
            out.push('.');
        }
    }

    /// `%g`: with an exponent only if the number is very large or very small.
    fn write_general(self, out: &mut String, magnitude: f64, significant: usize) {
        let start = out.len();
        let mut decimals = significant - 1;
        let exponent = write_mantissa(out, magnitude, decimals);
        let needs_exponent = !(-4..significant as i32).contains(&exponent);
        if !needs_exponent {
            out.truncate(start);
            decimals = (decimals as i32 - exponent) as usize;
            let _ = write!(out, "{magnitude:.decimals$}");
        }
        if !self.alternate && decimals > 0 {
            trim_fraction(out);
        }
        self.keep_point(out, decimals);
        if needs_exponent {
            let _ = write!(out, "e{exponent:+03}");
        }
    }

    /// Widens what was written from `start` on. Zeros go in at `digits`, if there are any.
    fn pad(self, out: &mut String, start: usize, digits: Option<usize>) {
        let (at, filler) = match digits {
            _ if self.left_align => (out.len(), ' '),
            Some(digits) if self.zero_pad => (digits, '0'),
            _ => (start, ' '),
        };
        for _ in out[start..].chars().count()..self.width as usize {
            out.insert(at, filler);
        }
    }
}

/// Writes `d.ddd` and gives the power of ten that goes with it.
fn write_mantissa(out: &mut String, magnitude: f64, decimals: usize) -> i32 {
    let _ = write!(out, "{magnitude:.decimals$e}");
    let at = out.rfind('e').unwrap_or(out.len());
    let exponent = out[at..].trim_start_matches('e').parse().unwrap_or(0);
    out.truncate(at);
    exponent
}

/// `out` must end in a number that has a point.
fn trim_fraction(out: &mut String) {
    out.truncate(out.trim_end_matches('0').trim_end_matches('.').len());
}

/// Every float is a normal double or zero.
fn write_hexadecimal(out: &mut String, magnitude: f64) {
    const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
    let bits = magnitude.to_bits();
    let exponent = if bits == 0 { 0 } else { (bits >> FRACTION_BITS) as i32 - (f64::MAX_EXP - 1) };
    let _ = write!(out, "{}.{:013x}", u8::from(bits != 0), bits & ((1 << FRACTION_BITS) - 1));
    trim_fraction(out);
    let _ = write!(out, "p{exponent:+}");
}

#[cfg(test)]
mod tests {
    use crate::base::message_format::placeholders;

    #[test]
    fn floats_print_as_in_c() {
        for (format, value, expected) in [
            ("%g", 0.0, "0"),
            ("%g", 999_999.5, "1e+06"),
            ("%g", 1200.0, "1200"),
            ("%#g", 1.5, "1.50000"),
            ("%.0g", 25.0, "2e+01"),
            ("%#.0f", 3.0, "3."),
            ("%+09.2e", -0.015_625, "-1.56e-02"),
            ("%06.1f", -2.5, "-002.5"),
            ("%05G", f32::INFINITY, "  INF"),
            ("%f", -f32::NAN, "nan"),
            ("%a", 3.0, "1.8p+1"),
            ("%A", 0.0, "0P+0"),
        ] {
            let mut out = String::new();
            placeholders(format).next().unwrap().write_float(&mut out, value);
            assert_eq!(out, expected, "{format}");
        }
    }
}
