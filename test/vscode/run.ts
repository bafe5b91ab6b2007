// Packages the extension, installs it in a real VS Code and uses it. An argument selects checks by name.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { checks, prepareWorkspace } from './checks';
import { startSession } from './session';
import { Workbench } from './workbench';

const ROOT = path.resolve(__dirname, '../..');
const SCREENSHOTS = path.join(ROOT, 'out/screenshots');

async function main(folder: string): Promise<boolean> {
  const vsix = path.join(folder, 'vkpass.vsix');
  execSync(`npm run package -- --out "${vsix}"`, { cwd: ROOT, stdio: ['ignore', 'ignore', 'inherit'] });
  fs.rmSync(SCREENSHOTS, { recursive: true, force: true });
  const places = prepareWorkspace(folder);
  const { page, address, stop } = await startSession(folder, vsix);
  const editor = new Workbench(page, address);
  const screenshot = async (name: string, clip?) => {
    await page.mouse.move(0, 0);
    clip ??= await editor.find('.part.editor').boundingBox();
    await page.screenshot({ path: path.join(SCREENSHOTS, `${name}.png`), clip, animations: 'disabled' });
  };

  let [passed, failed, pictures] = [0, 0, 0];
  let isLoaded = false;
  const attempt = async (check): Promise<string | undefined> => {
    try {
      if (!isLoaded) {
        prepareWorkspace(folder);
        await editor.load('folder', places.examples);
        await editor.trust();
      }
      isLoaded = true;
      await editor.reset();
      await check({ editor, screenshot, ...places });
    } catch (error) {
      isLoaded = false;
      const picture = path.join(SCREENSHOTS, `failure-${++pictures}.png`);
      await page.screenshot({ path: picture }).catch(() => undefined);
      return `${error.stack}\nSee ${picture}`;
    }
  };
  for (const [name, check] of Object.entries(checks)) {
    if (!new RegExp(process.argv[2] ?? '').test(name)) continue;
    // On a loaded machine the workbench can drop a key, so a check gets a second try in a fresh window.
    const first = await attempt(check);
    if (first) console.log(`again   ${name}\n${first}`);
    const failure = first && (await attempt(check));
    console.log(failure ? `FAILED  ${name}\n${failure}` : `ok      ${name}`);
    if (failure) failed++;
    else passed++;
  }
  await stop();
  console.log(`${passed} passed, ${failed} failed`);
  return failed === 0 && passed > 0;
}

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'vkpass-vscode-'));
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(1));
main(folder).then(
  (isGood) => {
    if (isGood) fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    else console.error(`The editor's logs are in ${folder}`);
    process.exit(isGood ? 0 : 1);
  },
  (error) => {
    console.log(`${error.stack}\n0 passed, 1 failed`);
    process.exit(1);
  },
);
