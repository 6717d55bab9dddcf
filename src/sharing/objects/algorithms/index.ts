import type { AlgorithmName } from '../../../model/object-catalog.js';
import type { ObjectFactory } from '../port.js';
import { circularDeque, linearDeque } from './deques.js';
import { dqueue } from './dqueue.js';
import { fastMutex } from './fast-mutex.js';
import { fastSlowQueue } from './fast-slow-queue.js';
import { herlihyLockFree, herlihyWaitFree } from './herlihy.js';
import { jayantiSnapshot } from './jayanti-snapshot.js';
import { lamportRegister } from './lamport-register.js';
import { liuLockFreeList } from './liu-list.js';
import { liuWaitFreeList } from './liu-wait-free-list.js';
import { locked } from './locked.js';
import { michaelScottQueue } from './michael-scott-queue.js';
import { moirLargeObject } from './moir-large-object.js';
import { pureQueue } from './pure-queue.js';
import { quantumCcas } from './quantum-ccas.js';
import { quantumMwcas } from './quantum-mwcas.js';
import { quantumRmw } from './quantum-rmw.js';
import { mpscRing, spscRing } from './rings.js';
import { synthesisStack } from './synthesis-stack.js';
import { timnatList } from './timnat-list.js';

export const FACTORIES: Readonly<Record<AlgorithmName, ObjectFactory>> = {
  locked,
  'fast-mutex': fastMutex,
  'herlihy-lock-free': herlihyLockFree,
  'herlihy-wait-free': herlihyWaitFree,
  'moir-large-object': moirLargeObject,
  'spsc-ring': spscRing,
  'mpsc-ring': mpscRing,
  'lamport-register': lamportRegister,
  'synthesis-stack': synthesisStack,
  'michael-scott-queue': michaelScottQueue,
  'fast-slow-queue': fastSlowQueue,
  'linear-deque': linearDeque,
  'circular-deque': circularDeque,
  dqueue,
  'jayanti-snapshot': jayantiSnapshot,
  'liu-lock-free-list': liuLockFreeList,
  'liu-wait-free-list': liuWaitFreeList,
  'timnat-list': timnatList,
  'pure-queue': pureQueue,
  'quantum-rmw': quantumRmw,
  'quantum-ccas': quantumCcas,
  'quantum-mwcas': quantumMwcas,
};
