// For a global install from a Git URL, npm runs `prepare` in a clone that lacks the build's tools.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const { npm_config_global: isGlobal, npm_config_install_links: installsCopy, npm_execpath: npmProgram } = process.env;

if (isGlobal === 'true' && !existsSync('node_modules/tsx')) {
  // Otherwise npm reports success, and leaves a link to the clone that it then deletes.
  if (installsCopy !== 'true') {
    console.error('vkpass: to install globally from source, add --install-links to the npm command.');
    process.exit(1);
  }
  const flags = ['--global=false', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'];
  execFileSync(process.execPath, [npmProgram, 'ci', ...flags], { stdio: 'inherit' });
}
