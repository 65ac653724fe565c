import type { Component } from '../../schemas/component.js';
import type { Renderer } from '../../schemas/processor.js';
import { jsonRenderer } from './json.js';
import { xmlRenderer } from './xml.js';

export const renderers: readonly Component<Renderer>[] = [jsonRenderer, xmlRenderer];
