import type { AddOn } from '../../core/rdd/add-ons.js';
import { RDD } from '../../core/rdd/rdd.js';
import { Monitors } from './monitors.js';
import { monitorSettingsOf } from './settings.js';
import { watchForSlips } from './slips/slips.js';
import { traceTask } from './trace/wrapper.js';
import './events.js';
import './methods.js';

watchForSlips(RDD.prototype);

export const observe: AddOn = {
  keys: ['explain', 'trace', 'trace.records', 'hints', 'ui.report'].map((key) => `kindling.${key}`),
  wrapTask: traceTask,
  configure(conf) {
    const settings = monitorSettingsOf(conf);
    return (engine) => void new Monitors(engine, settings);
  },
};
