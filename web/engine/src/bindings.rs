//! The calls that the page can make. Each only converts its arguments and its result.

use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::Outcome;
use crate::assisting::{Assistant, Hover, Offer};
use crate::catalogue::{self, Catalogue};
use crate::course::{self, CourseFiles, Described, Gathered, OpenedFiles};
use crate::decoding::{self, DecodedWord, TypedWord};
use crate::editing::{self, Checked};
use crate::exercise::{self, Attempt, Exercise};
use crate::files::{self, Opened, Text};
use crate::pasted::{self, Comparable, Compared};
use crate::practice::{self, Practice, Recipe, Work};
use crate::project::Project;
use crate::running::{self, Ran};
use crate::solution::{self, Download, Worked};
use crate::stepping::{Action, Frame, PaneView, Session, Stops, Viewport};
use crate::wording::without_the_command_line;

#[wasm_bindgen]
extern "C" {
    /// The worker defines it. It gets a program's output while the run goes on.
    #[wasm_bindgen(js_name = showOutput)]
    fn show_output(text: &str);
}

type Answer<T> = Result<Ts<T>, JsError>;

fn thrown<T>(outcome: Outcome<T>) -> Result<T, JsError> {
    outcome.map_err(|sentence| JsError::new(&sentence))
}

fn answer<T: Tsify + Serialize>(outcome: Outcome<T>) -> Answer<T> {
    Ok(thrown(outcome)?.into_ts()?)
}

#[wasm_bindgen]
#[derive(Default)]
pub struct Engine {
    session: Option<Session>,
    assistant: Option<Assistant>,
}

impl Engine {
    fn assistant(&mut self, project: Ts<Project>) -> Result<&Assistant, JsError> {
        let assistant = thrown(Assistant::new(project.to_rust()?, self.assistant.take()))?;
        Ok(self.assistant.insert(assistant))
    }
}

#[wasm_bindgen]
impl Engine {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Engine {
        Engine::default()
    }

    pub fn catalogue(&self) -> Answer<Catalogue> {
        answer(Ok(catalogue::catalogue()))
    }

    /// What `toolchain explain` prints for a code or a word.
    pub fn explain(&self, project: Ts<Project>, word: &str) -> Result<String, JsError> {
        // An explanation is needed above all when the course is what is wrong.
        let project = Some(project.to_rust()?).filter(|project| project.course.is_some());
        let settings = project.and_then(|project| project.settings().ok()).unwrap_or_default();
        let unknown = |near: Option<String>| match near {
            Some(near) => format!("There is no code or word `{word}`. Did you mean `{near}`?"),
            None => format!("There is no code or word `{word}`."),
        };
        thrown(
            toolchain_tables::look_up_under(word, &settings)
                .map(|text| without_the_command_line(&text))
                .map_err(unknown),
        )
    }

    pub fn open(&self, name: &str, bytes: Vec<u8>, course: Option<Ts<CourseFiles>>) -> Answer<Opened> {
        answer(files::open(name, bytes, course.as_ref().map(Ts::to_rust).transpose()?.as_ref()))
    }

    #[wasm_bindgen(js_name = gatherCourse)]
    pub fn gather_course(&self, opened: Ts<OpenedFiles>) -> Result<Option<Ts<Gathered>>, JsError> {
        thrown(course::gather(&opened.to_rust()?))?.map(|gathered| answer(Ok(gathered))).transpose()
    }

    #[wasm_bindgen(js_name = describeCourse)]
    pub fn describe_course(&self, course: Ts<CourseFiles>) -> Answer<Described> {
        answer(Ok(course::describe(&course.to_rust()?)))
    }

    pub fn save(&self, content: Ts<Text>) -> Result<Vec<u8>, JsError> {
        thrown(files::save(&content.to_rust()?))
    }

    #[wasm_bindgen(js_name = seemsCut)]
    pub fn seems_cut(&self, project: Ts<Project>) -> Result<bool, JsError> {
        thrown(files::seems_cut(&project.to_rust()?))
    }

    pub fn check(&self, project: Ts<Project>) -> Answer<Checked> {
        answer(editing::check(&project.to_rust()?))
    }

    pub fn hover(&mut self, project: Ts<Project>, file: usize, offset: u32) -> Result<Option<Ts<Hover>>, JsError> {
        self.assistant(project)?.hover(file, offset).map(|hover| answer(Ok(hover))).transpose()
    }

    pub fn offer(&mut self, project: Ts<Project>, file: usize, offset: u32) -> Result<Option<Ts<Offer>>, JsError> {
        self.assistant(project)?.offer(file, offset).map(|offer| answer(Ok(offer))).transpose()
    }

    pub fn run(&self, project: Ts<Project>) -> Answer<Ran> {
        answer(running::run(&project.to_rust()?, &mut |text| show_output(text)))
    }

    #[wasm_bindgen(js_name = checkNumbers)]
    pub fn check_numbers(&self, text: &str) -> Result<(), JsError> {
        thrown(running::check_numbers(text))
    }

    pub fn tables(&self, project: Ts<Project>, most_rows: usize) -> Answer<Worked> {
        answer(solution::worked(&project.to_rust()?, most_rows))
    }

    pub fn download(&self, project: Ts<Project>, download: Ts<Download>) -> Result<Vec<u8>, JsError> {
        thrown(solution::download(&project.to_rust()?, download.to_rust()?))
    }

    pub fn comparable(&self, project: Ts<Project>) -> Answer<Comparable> {
        answer(pasted::comparable(&project.to_rust()?))
    }

    pub fn compare(&self, project: Ts<Project>, table: &str, mine: &str) -> Answer<Compared> {
        answer(pasted::compare(&project.to_rust()?, table, mine))
    }

    pub fn exercise(
        &self,
        project: Ts<Project>,
        table: &str,
        attempt: Ts<Attempt>,
        most_rows: usize,
    ) -> Answer<Exercise> {
        answer(exercise::exercise(&project.to_rust()?, table, &attempt.to_rust()?, most_rows))
    }

    pub fn settle(&self, project: Ts<Project>, recipe: Ts<Recipe>) -> Answer<Recipe> {
        answer(recipe.to_rust()?.settled(&project.to_rust()?))
    }

    pub fn practise(&self, project: Ts<Project>, work: Ts<Work>) -> Answer<Practice> {
        answer(practice::practise(&project.to_rust()?, &work.to_rust()?))
    }

    pub fn decode(&self, project: Ts<Project>, typed: Ts<TypedWord>) -> Answer<DecodedWord> {
        answer(decoding::decode(&project.to_rust()?, &typed.to_rust()?))
    }

    /// Starts stepping through a program. An edit keeps the stage and the book.
    pub fn load(&mut self, project: Ts<Project>, stops: Ts<Stops>, is_edit: bool) -> Result<(), JsError> {
        let earlier = self.session.take().filter(|_| is_edit);
        self.session = Some(thrown(Session::new(project.to_rust()?, stops.to_rust()?, earlier))?);
        Ok(())
    }

    pub fn act(&mut self, action: Ts<Action>, viewports: Vec<Ts<Viewport>>, follows: bool) -> Answer<Frame> {
        let viewports = viewports.iter().map(Ts::to_rust).collect::<Result<Vec<_>, _>>()?;
        let session = self.session.as_mut().ok_or_else(|| JsError::new("No program is loaded."))?;
        session.act(action.to_rust()?);
        answer(Ok(session.frame(&viewports, follows)))
    }

    pub fn pane(&self, viewport: Ts<Viewport>) -> Result<Option<Ts<PaneView>>, JsError> {
        let viewport = viewport.to_rust()?;
        self.session.as_ref().and_then(|session| session.pane(&viewport)).map(|view| answer(Ok(view))).transpose()
    }

    pub fn messages(&self) -> String {
        self.session.as_ref().map(Session::messages).unwrap_or_default()
    }
}
