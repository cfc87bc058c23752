import { chromium } from 'playwright-core';
import { findProgram } from '../../scripts/run.mjs';

/** It can reach this machine and no other. */
export function launchChromium() {
  const executablePath = process.env.CHROMIUM ?? findProgram('chromium', 'chromium-browser', 'google-chrome');
  if (!executablePath) throw new Error('Chromium is not on PATH. Install it, or name it in the variable CHROMIUM.');
  const args = ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1', '--disable-background-networking'];
  return chromium.launch({ executablePath, args });
}
