import type { Component } from '../schemas/component.js';
import type { Sink, Source } from '../schemas/connector.js';
import { fileSink } from './file/file-sink.js';
import { fileSource } from './file/folder-source.js';
import { httpSource } from './http/http-source.js';
import { replySink } from './http/reply-sink.js';
import { inboxSource } from './topic/inbox-source.js';
import { topicSink } from './topic/topic-sink.js';
import { topicSource } from './topic/topic-source.js';

export const sources: readonly Component<Source>[] = [inboxSource, httpSource, fileSource, topicSource];

export const sinks: readonly Component<Sink>[] = [replySink, fileSink, topicSink];
