import type { Component } from '../../schemas/component.js';
import type { Preparser } from '../../schemas/processor.js';
import { pdfPreparser } from './pdf.js';
import { splitPreparser } from './split.js';
import { unzipPreparser } from './unzip.js';

export const preparsers: readonly Component<Preparser>[] = [unzipPreparser, pdfPreparser, splitPreparser];
