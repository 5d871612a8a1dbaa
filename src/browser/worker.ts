// The program that each Web Worker of a pool runs, unless the page brings its own.
import { serveTasks } from './serve-tasks';

serveTasks();
