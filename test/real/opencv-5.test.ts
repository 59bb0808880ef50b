import { expect, test } from 'vitest';
import { needOpenCv5 } from '../support/needs.ts';
import { missesThroughOpenCv } from '../support/opencv-files.ts';

const python = needOpenCv5();

test.skipIf(!python)('OpenCV 5’s files are read exactly, and it reads ours', () =>
  expect(Math.max(...missesThroughOpenCv(python).flatMap(Object.values))).toBeLessThan(1e-6),
);
