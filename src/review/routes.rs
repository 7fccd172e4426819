//! What each address gives. They serve our own page alone, and may change with it.

use oxhttp::model::StatusCode;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::draft::draft;
use super::files::{Medium, picture_in};
use super::page;
use super::queue::QueueItem;
use super::saving::{Action, Retyping, UndoLog};
use super::server::{Call, INERT_POLICY, PAGE_POLICY, Reply};
use super::state::{Place, ReviewState};
use crate::class::hand_in::contents;
use crate::submissions::files;

/// A browser's own viewer shows a PDF, outside our origin. It does not start in a sandbox.
const PDF_POLICY: &str = "frame-ancestors 'self'";

#[derive(Deserialize)]
struct ViewCall {
    /// Without it, the first item that needs a person.
    place: Option<Place>,
    #[serde(default)]
    hides_names: bool,
}

#[derive(Deserialize)]
struct PreviewCall {
    place: Place,
    retyping: Retyping,
    #[serde(default)]
    hides_names: bool,
}

#[derive(Deserialize)]
struct SaveCall {
    place: Place,
    version: String,
    action: Action,
}

/// Grades the class again from its files and writes the reports. It says where they are.
pub type WriteReports<'a> = &'a (dyn Fn() -> Result<String, String> + Sync);

pub struct Routes<'a> {
    review: ReviewState<'a>,
    undo_log: UndoLog,
    write_reports: WriteReports<'a>,
}

fn parsed<T: DeserializeOwned>(body: &[u8]) -> Result<T, String> {
    serde_json::from_slice(body).map_err(|error| format!("The request is not the page's: {error}."))
}

fn not_found() -> Reply {
    Reply::refusal(StatusCode::NOT_FOUND, "There is nothing at this address.")
}

impl<'a> Routes<'a> {
    pub fn new(review: ReviewState<'a>, write_reports: WriteReports<'a>) -> Result<Self, String> {
        Ok(Self { undo_log: UndoLog::open(review.course())?, review, write_reports })
    }

    pub fn respond(&mut self, call: &Call) -> Reply {
        let Some(body) = &call.body else { return self.get(&call.path) };
        let outcome = match &call.path[..] {
            "view" => parsed(body).and_then(|call| self.view(&call)),
            "preview" => parsed(body).and_then(|call| self.preview(&call)),
            "save" => parsed(body).and_then(|call| self.save(&call)),
            "undo" => parsed(body).and_then(|number| self.undo(number)),
            "reports" => (self.write_reports)().map(|message| json!({ "message": message })),
            _ => return not_found(),
        };
        match outcome {
            Ok(value) => Reply::of("application/json", value.to_string()),
            Err(message) => Reply::refusal(StatusCode::CONFLICT, &message),
        }
    }

    fn get(&self, path: &str) -> Reply {
        match path {
            "" => {
                let page = page::frame(&self.review.course().title);
                Reply { policy: PAGE_POLICY, ..Reply::of("text/html; charset=utf-8", page) }
            }
            "review.js" => Reply::of("text/javascript; charset=utf-8", page::SCRIPT),
            _ => path
                .strip_prefix("file/")
                .and_then(|rest| self.file(rest))
                .unwrap_or_else(not_found),
        }
    }

    /// A file is named by numbers alone: of the student, the file, and perhaps a picture inside it.
    fn file(&self, numbers: &str) -> Option<Reply> {
        let numbers: Vec<usize> =
            numbers.split('/').map(|number| number.parse().ok()).collect::<Option<_>>()?;
        let ([student, file], inside) = numbers.split_first_chunk()?;
        let sizes = &self.review.course().settings.sizes;
        self.review.students.get(*student)?;
        let uploads = files::unpack(self.review.student(*student).uploads, sizes);
        let upload = uploads.get(*file)?;
        let bytes = match inside {
            [] => contents(upload, sizes),
            [picture] => picture_in(&contents(upload, sizes), *picture)?,
            _ => return None,
        };
        let medium = Medium::of(&bytes);
        let extension = upload.name.rsplit_once('.').map_or("", |(_, extension)| extension);
        let extension: String =
            extension.chars().filter(char::is_ascii_alphanumeric).take(8).collect();
        Some(Reply {
            policy: if medium == Medium::Pdf { PDF_POLICY } else { INERT_POLICY },
            download: matches!(medium, Medium::Svg | Medium::Other)
                .then(|| format!("answer.{extension}")),
            ..Reply::of(medium.media_type(), bytes)
        })
    }

    fn view(&mut self, call: &ViewCall) -> Result<Value, String> {
        let review = &mut self.review;
        review.refresh()?;
        let Some(last) = review.queue.len().checked_sub(1) else {
            return Ok(json!({ "html": page::empty(review).into_string(), "items": 0, "left": 0 }));
        };
        let first_open = || review.next_after(last, QueueItem::needs_a_person).unwrap_or(0);
        let place = call.place.unwrap_or_else(|| Place { item: first_open(), ..Place::default() });
        let focus = review.focus(place)?;
        Ok(json!({
            "html": page::screen(review, &focus, call.hides_names).into_string(),
            "place": place,
            "version": review.version(&focus),
            "items": review.queue.len(),
            "members": review.queue[place.item].members.len(),
            "left": review.left(),
            "next_open": review.next_after(place.item, QueueItem::needs_a_person),
        }))
    }

    fn preview(&mut self, call: &PreviewCall) -> Result<Value, String> {
        let (focus, course) = (self.review.focus(call.place)?, self.review.course());
        let tried = self.review.try_out(call.place, call.retyping.correction(&focus, course))?;
        Ok(json!({
            "html": page::preview(&self.review, &tried, call.hides_names).into_string(),
            "draft": draft(&tried, &course.exercises[focus.exercise]),
        }))
    }

    fn save(&mut self, call: &SaveCall) -> Result<Value, String> {
        let SaveCall { place, version, action } = call;
        let (number, message) = self.undo_log.act(&mut self.review, *place, version, action)?;
        let is_done = self.review.queue[place.item].is_done(&self.review.results.students);
        let later = self.review.next_after(place.item, |item, students| !item.is_done(students));
        // What was passed over is come back to only if it needs a person.
        let next = later
            .filter(|&item| item > place.item)
            .or_else(|| self.review.next_after(place.item, QueueItem::needs_a_person));
        Ok(json!({ "undo": number, "message": message, "next": next.filter(|_| is_done) }))
    }

    fn undo(&mut self, number: usize) -> Result<Value, String> {
        let place = self.undo_log.undo(&mut self.review, number)?;
        Ok(json!({ "place": place }))
    }
}
