const { readdirSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const Mocha = require('mocha');
const vscode = require('vscode');

/** VS Code calls this. The outcome goes to report.json in the workspace, where host.test.mjs reads it. */
exports.run = async () => {
  const mocha = new Mocha({ timeout: 60_000 });
  for (const file of readdirSync(__dirname)) if (file.endsWith('.test.cjs')) mocha.addFile(join(__dirname, file));
  const report = { passed: [], failures: [] };
  await new Promise((resolve) =>
    mocha
      .run(resolve)
      .on('pass', (test) => report.passed.push(test.fullTitle()))
      .on('fail', (test, error) => report.failures.push(`${test.fullTitle()}: ${error.stack}`)),
  );
  writeFileSync(join(vscode.workspace.workspaceFolders[0].uri.fsPath, 'report.json'), JSON.stringify(report));
};
