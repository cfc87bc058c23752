#!/usr/bin/env node
import { createConnection } from 'vscode-languageserver/node';
import { FEATURES } from './features';
import { LanguageServer } from './server';

const connection = createConnection();
new LanguageServer(connection, FEATURES);
connection.listen();
