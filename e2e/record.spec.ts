import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import FROZEN from '../src/state/frozen-lesson-v1.json' with { type: 'json' };
import { expect, test, type App } from './app';

const MARKUP = '<img src=x onerror=alert(1)> is <b>text</b>';

async function pick(page: Page, name: string, path: string) {
  const box = page.getByRole('combobox', { name, exact: true });
  await box.fill(path);
  await box.press('Enter');
}

async function savedBy(app: App, button: string) {
  const download = app.page.waitForEvent('download');
  await app.button(button).click();
  return readFileSync(await (await download).path(), 'utf8');
}

test('a teacher records a lesson across two labs, and a student takes it from its link and its file', async ({
  app,
  page,
  context,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await app.goto('edmg?v=1&stations=2&view.selected=span:Sync');
  await app.more('Record a lesson');
  const [recorder, dialog, lesson] = [app.panel('Recorder'), page.getByRole('dialog'), app.panel('Lesson')];
  await app.box('Title of the lesson').fill('Airtime');
  await app.button('Add a step').click();
  await app.box('Text of the step').fill(MARKUP);
  await page.getByLabel('View of the step').selectOption('Timeline');
  await app.choose('Stations', '6');
  await app.button('Prediction').click();
  await pick(page, 'Figure to predict', 'txTimeNs');
  await expect(dialog.getByRole('group', { name: 'Answer 3' })).toContainText('Right');
  await app.expectAccessible();
  await app.button('Done').click();

  await page.getByRole('navigation').getByRole('link', { name: 'UWB CIR' }).click();
  await app.ready();
  await app.button('Add a step').click();
  await app.button('Goal').click();
  await app.box('The task').fill('Send 50 octets or fewer.');
  await pick(page, 'Figure of condition 1 of the goal', 'report.octets');
  await expect(dialog).toContainText('already met');
  await page.getByLabel('Relation of condition 1').selectOption('is at most');
  await app.type('Value of condition 1 of the goal', '50');
  await expect(dialog).not.toContainText('already met');
  await app.button('Done').click();

  await page.reload();
  await app.button('2 Goal').click();
  await app.button('Earlier').click();
  await app.button('Delete').click();
  await app.button('Undo the deletion').click();
  await app.button('Later').click();
  await expect(app.box('Text of the step')).toHaveValue('Send 50 octets or fewer.');
  await app.expectAccessible();
  await app.button('Try it').click();
  await expect(lesson).toContainText('Your draft, step 1 of 2');
  await app.button('Leave the lesson').click();
  await app.button('Copy its link').click();
  await expect(page.getByText('is on the clipboard')).toBeVisible();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  const saved = page.waitForEvent('download');
  await app.button('Save its file').click();
  const file = readFileSync(await (await saved).path());

  await recorder.getByLabel('Start from').selectOption('Reading a U-SIG');
  await app.button('Replace it').click();
  await expect(app.box('Title of the lesson')).toHaveValue('Reading a U-SIG');

  await page.goto(link);
  await expect(lesson).toContainText('Someone else’s lesson');
  await expect(lesson).toContainText(MARKUP);
  await expect(page.locator('.panel[data-focus]')).toHaveAccessibleName('Timeline');
  await app.button('It goes up').click();
  await expect(lesson).toContainText('Right.');
  await app.expectAccessible();
  await app.button('Next').click();
  await expect(lesson).toContainText('Not yet');
  await app.button('Finish').click();

  await app.openFile('airtime.lesson.json', file);
  await expect(lesson).toContainText('step 1 of 2');
  await app.button('Edit a copy').click();
  await app.button('Keep it').click();
  await expect(app.box('Title of the lesson')).toHaveValue('Reading a U-SIG');
});

test('a lesson gives back each lab, after a reload too, and when the rail or the start page leaves it', async ({
  app,
  page,
}) => {
  const rail = (name: string) => page.getByRole('navigation').getByRole('link', { name }).click();
  const expectOwn = (key: string, value: string) => expect.poll(() => app.inAddress(key)).toBe(value);
  await app.goto('uwb-cir?v=1&subWindow=64');
  await app.goto('edmg?v=1&stations=7&view.selected=span:TRN');
  await app.goto(FROZEN.link.slice(2));
  await app.button('Next').click();
  await app.button('Next').click();
  await expect(page.locator('main')).toHaveAttribute('data-lab', 'uwb-cir');
  await page.reload();
  await app.button('Leave the lesson').click();
  await expectOwn('subWindow', '64');
  await app.ready();
  await rail('EDMG PPDU');
  await expectOwn('stations', '7');
  await expectOwn('view.selected', 'span:TRN');

  await app.find('How eight stations');
  await expectOwn('stations', '1');
  await rail('Start page');
  await page.goBack();
  await expect(app.panel('Lesson')).toBeVisible();
  await rail('UWB CIR');
  await expectOwn('subWindow', '64');
  await rail('EDMG PPDU');
  await expectOwn('stations', '7');
  await expect(app.panel('Lesson')).toBeHidden();
});

test('a lesson gives back the opened file, even if another was opened in it', async ({ app, page }) => {
  const logOf = (taps: number) =>
    JSON.stringify({
      cir: [Array.from({ length: taps }, (_, n) => [n === taps / 4 ? 7 * taps : n % 3, n % 2])],
    });
  const open = async (name: string, taps: number) => {
    await app.openFile(name, logOf(taps));
    await app.button('Read it').click();
    await expect(page.getByText(`From the file ${name}`)).toBeVisible();
    await app.ready();
  };
  await app.goto('uwb-cir');
  await open('mine.json', 128);
  const own = await page.locator('.figures').textContent();
  await app.find('What a bitmap saves');
  await expect(page.getByText('From the file')).toBeHidden();
  await open('other.json', 256);
  await expect(page.locator('.figures')).not.toHaveText(String(own));
  await app.button('Leave the lesson').click();
  await expect(page.getByText('From the file mine.json')).toBeVisible();
  await app.ready();
  await expect(page.locator('.figures')).toHaveText(String(own));
});

test('a released link keeps its answer, and a cut-off link or a bad file says what is wrong', async ({
  app,
  page,
}) => {
  await app.goto('sig?v=1&view.lesson=u-sig&view.step=2&view.answer=2');
  await expect(app.panel('Lesson')).toContainText('Right.');
  await app.goto(FROZEN.link.slice(2, -60), async () => undefined);
  await expect(app.alert()).toContainText('This lesson cannot be opened. The link is cut off');
  await expect(page.locator('main')).toHaveAttribute('data-state', 'error');
  await app.openFile(
    'a.json',
    JSON.stringify({ ...FROZEN.file, steps: [{ text: 'Look', lab: 'edmg', config: { stations: 99 } }] }),
  );
  await expect(app.alert()).toContainText('Step 1: stations is 99');
});

test('a step brings its sweep, and a presentation goes on from lab to lab', async ({ app, page }) => {
  const view = { sweep: 'stations=1:8', 'sweep.show': 'txTimeNs', panel: 'Sweep' };
  const steps = [{ text: 'A curve', lab: 'edmg', view }, ...FROZEN.file.steps.slice(-1)];
  await app.goto('sig');
  await app.openFile('a.json', JSON.stringify({ ...FROZEN.file, steps }));
  await expect(page.locator('.panel[data-focus]')).toBeInViewport();
  await app.more('Present');
  await app.ready();
  await page.keyboard.press('ArrowRight');
  await app.button('Show a way').click();
  await expect(app.panel('Lesson')).toContainText('Done.');
  await expect(page.getByRole('navigation')).toBeHidden();
});

const DRAFT_KEY = 'ppdu-explorer.lesson-draft';

test('a draft that the browser will not store says so, and can still be tried and saved', async ({
  app,
  page,
}) => {
  await app.goto('edmg');
  await page.evaluate(() =>
    Object.defineProperty(window, 'localStorage', {
      get() {
        throw new DOMException('Blocked', 'SecurityError');
      },
    }),
  );
  await app.more('Record a lesson');
  await app.box('Title of the lesson').fill('Unstored');
  await app.button('Add a step').click();
  await app.box('Text of the step').fill('Look.');
  await app.button('Try it').click();
  await app.button('Leave the lesson').click();
  await expect(app.panel('Recorder')).toContainText('The browser does not store this draft');
  expect(JSON.parse(await savedBy(app, 'Save its file'))).toMatchObject({
    title: 'Unstored',
    steps: [{ text: 'Look.' }],
  });
  const asked = page.waitForEvent('dialog').then(async (dialog) => (await dialog.accept(), dialog.type()));
  await page.reload();
  expect(await asked).toBe('beforeunload');
});

test('a stored draft that cannot be read is not written over, and can be saved as it is', async ({
  app,
  page,
}) => {
  const stored = () => page.evaluate((key) => localStorage.getItem(key), DRAFT_KEY);
  await app.goto('edmg');
  await app.more('Record a lesson');
  for (const text of ['{"title": "Cut o', JSON.stringify({ ...FROZEN.file, v: 99 })]) {
    await page.evaluate(([key, value]) => localStorage.setItem(key, value), [DRAFT_KEY, text]);
    await page.reload();
    await expect(app.panel('Recorder')).toContainText('The stored draft cannot be read');
    expect(await savedBy(app, 'Save it as a file')).toBe(text);
  }
  await app.find('What a bitmap saves');
  await app.button('Edit a copy').click();
  await expect(app.button('Discard it')).toBeVisible();
  expect(await stored()).toContain('"v":99');
  await app.button('Discard it').click();
  await expect(app.box('Title of the lesson')).toHaveValue(/What a bitmap saves/);
});

test('trials that were stopped meet no goal', async ({ app }) => {
  const goal = { when: [{ of: 'points.0.frameErrors', is: '=', value: 0 }] };
  const steps = [1e9, 56].map((maxFrames) => ({
    text: 'No errors.',
    lab: 'ldpc',
    config: { ebn0Db: [9], maxFrames },
    goal,
  }));
  await app.goto('sig');
  await app.openFile('a.json', JSON.stringify({ ...FROZEN.file, steps }));
  await expect(app.panel('Lesson')).toContainText('Not yet');
  await app.button('Cancel').click();
  await expect(app.panel('Lesson')).toContainText('The trials were stopped');
  await app.button('Next').click();
  await expect(app.panel('Lesson')).toContainText('Done.');
});
