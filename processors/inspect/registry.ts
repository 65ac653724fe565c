import type { Component } from '../../schemas/component.js';
import type { Inspector } from '../../schemas/processor.js';
import { edifactInspector } from './edifact.js';
import { x12Inspector } from './x12.js';

export const inspectors: readonly Component<Inspector>[] = [edifactInspector, x12Inspector];
