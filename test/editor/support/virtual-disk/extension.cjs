// Serves the folder `disk`, beside the workspace's file, under the scheme `virtual`.
const vscode = require('vscode');

const { fs, workspaceFile } = vscode.workspace;
const onDisk = (uri) => vscode.Uri.joinPath(workspaceFile, '../disk', uri.path);

exports.activate = () => {
  vscode.workspace.registerFileSystemProvider('virtual', {
    onDidChangeFile: new vscode.EventEmitter().event,
    watch: () => vscode.Disposable.from(),
    stat: (uri) => fs.stat(onDisk(uri)),
    readDirectory: (uri) => fs.readDirectory(onDisk(uri)),
    readFile: (uri) => fs.readFile(onDisk(uri)),
    writeFile: (uri, bytes) => fs.writeFile(onDisk(uri), bytes),
    createDirectory: (uri) => fs.createDirectory(onDisk(uri)),
    delete: (uri, options) => fs.delete(onDisk(uri), options),
    rename: (from, to, options) => fs.rename(onDisk(from), onDisk(to), options),
  });
};
