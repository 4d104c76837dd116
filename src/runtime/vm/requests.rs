//! Carries out the steps that need the host.

use super::fault::{Cause, Failure, or_record};
use super::instruction::{Cells, RegisterCode, Request, Step};
use super::made::MadeTexts;
use super::site::answer_bits;
use super::{Handle, Host};
use crate::base::value::{Kind, Value};

/// Hides the host's type from the threaded code, which is made once for every host. `None` stops the run.
pub(super) trait Requests {
    fn call(&mut self, site: u32, cells: &mut Cells) -> Option<u32>;

    fn get(&mut self, variable: Handle, kind: Kind, cells: &Cells) -> Option<u32>;

    /// Does the step at `index`. `None` also if that is no request.
    fn perform(&mut self, index: usize, cells: &mut Cells) -> Option<()>;
}

/// One run's way to its host.
pub(super) struct Session<'a, H> {
    pub(super) code: &'a RegisterCode,
    pub(super) host: &'a mut H,
    pub(super) made: &'a mut MadeTexts,
    /// The text of the message being shown.
    pub(super) text: &'a mut String,
    pub(super) failure: Failure,
}

impl<H: Host> Requests for Session<'_, H> {
    #[inline]
    fn call(&mut self, site: u32, cells: &mut Cells) -> Option<u32> {
        let site = &self.code.calls[site as usize];
        let bits = site.perform_checked(cells, self.made, self.host, &mut self.failure)?;
        if let Some(locals) = cells.get_mut(..self.code.local_count) {
            let result = self.host.after_call(locals);
            or_record(result, &mut self.failure)?;
        }
        Some(bits)
    }

    #[inline]
    fn get(&mut self, variable: Handle, kind: Kind, cells: &Cells) -> Option<u32> {
        if let Some(local) = self.host.own_local(variable) {
            return Some(local.read(&cells[..self.code.local_count]).to_bits(kind));
        }
        let result = answer_bits(self.host.get(variable), kind);
        or_record(result, &mut self.failure)
    }

    #[inline]
    fn perform(&mut self, index: usize, cells: &mut Cells) -> Option<()> {
        let code = self.code;
        let Step::Request(request) = code.steps[index] else { return None };
        let result = match request {
            Request::Call { to, site } | Request::ChoosingCall { to, site } => {
                if let Request::ChoosingCall { .. } = request {
                    or_record(code.calls[site as usize].check(cells), &mut self.failure)?;
                }
                cells[to] = self.call(site, cells)?;
                Ok(())
            }
            Request::Get { to, variable, kind } => {
                cells[to] = self.get(variable, kind, cells)?;
                Ok(())
            }
            Request::Set { value, variable, kind } => {
                let value = Value::from_bits(kind, value.bits(cells));
                match self.host.own_local(variable) {
                    Some(local) => {
                        local.write(&mut cells[..code.local_count], value);
                        Ok(())
                    }
                    None => self.host.set(variable, value).map_err(Cause::from),
                }
            }
            Request::Probe { number } => self
                .host
                .at_probe(number, &mut cells[..code.local_count], &self.made.texts)
                .map_err(Cause::from),
            Request::Message { site } => {
                code.messages[site as usize].show(cells, self.made, self.text, self.host)
            }
            Request::CallForText { to, site, slot } => code.calls[site as usize]
                .make_text(slot, cells, self.made, self.host)
                .map(|text| cells[to] = text),
            Request::Compose { to, site, slot } => {
                code.messages[site as usize].make_text(slot, cells, self.made).map(|text| cells[to] = text)
            }
        };
        or_record(result, &mut self.failure)
    }
}
