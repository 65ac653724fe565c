import type { Component } from '../../schemas/component.js';
import type { Parser } from '../../schemas/processor.js';
import { csvParser } from './csv.js';
import { edifactParser } from './edifact.js';
import { jsonParser } from './json.js';
import { x12Parser } from './x12.js';
import { xmlParser } from './xml.js';

export const parsers: readonly Component<Parser>[] = [edifactParser, x12Parser, xmlParser, jsonParser, csvParser];
