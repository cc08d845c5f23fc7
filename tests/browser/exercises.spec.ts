import { readFileSync } from "node:fs";
import { expect, test, type Playground } from "./fixtures.ts";
import { contentsOf, linkTo } from "./links.ts";
import { expectMark, mapsynth, saved, task } from "./teaching.ts";

const MARKUP = '<img src=x onerror="alert(1)"> **bold** [a](https://example.org)';

async function makeLink(teacher: Playground): Promise<string> {
  await teacher.button("Make the link").click();
  return teacher.page.getByRole("textbox", { name: "Exercise link" }).inputValue();
}

async function handIn(student: Playground, name: string): Promise<string> {
  await student.button("Hand in").click();
  await student.page.getByLabel("Your name").fill(name);
  await expect(student.page.getByRole("dialog")).toContainText("A link cannot hide anything");
  return student.page.getByRole("textbox", { name: "Answer link" }).inputValue();
}

test("a teacher makes an exercise, students answer it, and the command grades them", async ({ playground, page }, { outputDir }) => {
  await playground.open("#example=oauth2&mapping=plain");
  await playground.button("Teach").click();
  await page.getByLabel("Title").fill("Sheet 1");
  await page.getByRole("textbox", { name: "Task" }).fill("Stop the session swapping.");
  await expect(page.getByRole("dialog")).toContainText("A link cannot hide anything");
  const link = await makeLink(playground);
  const exercise = await saved(playground, "Download exercise.txt", outputDir);
  expect(JSON.stringify(contentsOf(link))).not.toMatch(/mapping state|OAuth's `state`|synthesize extends/);

  const student = await playground.newTab(link);
  await expect(task(student)).toContainText("Stop the session swapping.");
  await expectMark(student, "Not yet");
  await student.replaceInSource(
    "returns (reply: token)",
    `returns (reply: token)
     authorize.query[1] = any
     authorize.redirect.query[1] = echo query[1]
     forward.query[1] = session`,
  );
  await student.page.reload();
  await expectMark(student, "Passed");
  const honest = await handIn(student, "First");
  const file = await saved(student, "Download the answer", outputDir);

  // The editor takes no change to a locked part, but a link can be made by other means.
  const given = contentsOf(link);
  const cheat = await playground.newTab(linkTo({ ...given, source: given.source.replace(/property Authenticity:\n.*/, "") }));
  await expect(cheat.heading("These results are not about the task")).toBeVisible();
  await expectMark(cheat, "Not yet");
  const cheating = await handIn(cheat, "Second");

  const { status, stdout } = mapsynth("grade", "--json", exercise, honest, file, cheating);
  expect(JSON.parse(stdout)).toMatchObject({
    exercise: "Sheet 1",
    answers: [
      { answer: "link 1", title: "First - Sheet 1", result: "pass" },
      { answer: file, result: "pass" },
      { title: "Second - Sheet 1", result: "fail", reason: "`property Authenticity` is locked, and is missing." },
    ],
  });
  expect(status).toBe(1);
});

test("a teacher can open a process, ask for an attack, and is told when there is nothing to do", async ({ playground, page }) => {
  await playground.open("#example=channel&mapping=keyed");
  await playground.button("Teach").click();
  await makeLink(playground);
  await expect(playground.heading("It passes as it stands")).toBeVisible();

  await page.getByLabel("What it must do").selectOption("Secrecy");
  await expect(page.getByRole("textbox", { name: "Exercise link" })).toHaveCount(0);
  await page.getByText("Types, events, processes and nodes").click();
  await page.getByLabel("process Alice").selectOption("Editable");
  // Closing the dialog loses nothing.
  await page.keyboard.press("Escape");
  await expect(page.locator("dialog")).toHaveCount(0);
  await playground.button("Teach").click();
  const student = await playground.newTab(await makeLink(playground));
  await expectMark(student, "Not yet");
  await student.replaceInSource(" if m != secret", "");
  await student.replaceInSource("writeEve(secret) -> encWrite(secret, kX)", "writeEve(secret) -> encWrite(secret, kY)");
  await expectMark(student, "Passed");
  await student.replaceInSource("Receiver(kY)", "Receiver(kX)");
  await expect(student.page.getByText("That part is locked")).toBeVisible();
  expect(await student.source()).toContain("Receiver(kY)");
});

test("markup in a title, a task and a hint stays text", async ({ playground, page }) => {
  await playground.open();
  await playground.button("Teach").click();
  for (const name of ["Title", "Task", "Hints, if any"]) await page.getByRole("textbox", { name }).fill(MARKUP);
  const student = await playground.newTab(await makeLink(playground));
  await student.button("Hint").click();
  await expect(task(student).getByText(MARKUP)).toHaveCount(3);
  await expect(task(student).locator("img, a")).toHaveCount(0);
});

test("an exercise of the first release opens and is checked", async ({ playground }) => {
  await playground.open(readFileSync("tests/formats/exercise-v1.txt", "utf8").replace(/^[^#]*/, "").trim());
  await expectMark(playground, "Not yet");
  await playground.replaceInSource("writeBob(m) -> encWrite(m, none)", "writeBob(m) -> encWrite(m, kX)");
  await expectMark(playground, "Passed");
});

test("answers are marked in the page as the command marks them, and names stay text in the CSV", async ({ playground, page }, { outputDir }) => {
  const exercise = readFileSync("tests/formats/exercise-v1.txt", "utf8").trim();
  const given = contentsOf(exercise);
  const right = given.source.replace("writeBob(m) -> encWrite(m, none)", "writeBob(m) -> encWrite(m, kX)");
  const links = [
    playground.site + linkTo({ ...given, title: '=HYPERLINK("x") - Sheet', source: right }),
    playground.site + linkTo({ ...given, title: MARKUP, source: right.replace("property Secrecy", "// ") }),
    (playground.site + linkTo({ ...given, source: right })).slice(0, 300),
  ];
  await playground.open();
  await playground.button("Teach").click();
  await playground.button("Mark answers").click();
  const dialog = page.getByRole("dialog");
  const dataTransfer = await page.evaluateHandle((text) => {
    const data = new DataTransfer();
    data.items.add(new File([text], "+ann.msyn"));
    return data;
  }, right);
  await dialog.getByLabel("Answer links").dispatchEvent("drop", { dataTransfer });
  await expect(dialog).toContainText("The answers wait for the exercise");
  await dialog.getByLabel("Choose exercise.txt").setInputFiles("tests/formats/exercise-v1.txt");
  await dialog.getByLabel("Choose files").setInputFiles({ name: "bob.msyn", mimeType: "text/plain", buffer: Buffer.from(`\ufeff${given.source}`, "utf16le") });
  await expect(dialog.getByRole("status")).toHaveText("1 pass, 1 fail");
  await dialog.getByLabel("Answer links").fill(links.map((link) => link.replace(/.{76}/g, "$&\n")).join("\n"));
  await playground.button("Add the links").click();
  await expect(dialog.getByRole("status")).toHaveText("2 pass, 2 fail, 1 unreadable");
  await expect(dialog.getByRole("row", { name: /^link 2/ })).toContainText(`${MARKUP}failproperty Secrecy is locked`);
  await expect(page).toHaveTitle(/^Alice/);
  await playground.expectAccessible();

  const { answers } = JSON.parse(mapsynth("grade", "--json", exercise, ...links).stdout) as { answers: { result: string }[] };
  await expect(dialog.locator("tbody td:nth-child(3)")).toHaveText(["pass", "fail", ...answers.map(({ result }) => result)]);
  const csv = readFileSync(await saved(playground, "Download CSV", outputDir), "utf8").split("\r\n");
  expect(csv.slice(0, 2)).toEqual(["\ufeffanswer,title,result,reason", `"'+ann.msyn","","pass",""`]);
  expect(csv[3]).toBe(`"link 1","'=HYPERLINK(""x"") - Sheet","pass",""`);
});
