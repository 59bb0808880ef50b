"""A calibration as a user of OpenCV would write it: python opencv-job.py FOLDER COLUMNS ROWS pinhole|kannala-brandt"""
import os
import sys
from concurrent import futures

import cv2
import numpy as np

folder, columns, rows, model = sys.argv[1], int(sys.argv[2]), int(sys.argv[3]), sys.argv[4]
quickly = cv2.CALIB_CB_ADAPTIVE_THRESH + cv2.CALIB_CB_NORMALIZE_IMAGE + cv2.CALIB_CB_FAST_CHECK
until = (cv2.TERM_CRITERIA_MAX_ITER + cv2.TERM_CRITERIA_EPS, 30, 1e-3)


def search(name):
    photo = cv2.imread(os.path.join(folder, name), cv2.IMREAD_GRAYSCALE)
    is_whole, rough = cv2.findChessboardCorners(photo, (columns, rows), flags=quickly)
    return photo.shape, is_whole and cv2.cornerSubPix(photo, rough, (4, 4), (-1, -1), until).reshape(1, -1, 2)


shapes, findings = zip(*futures.ThreadPoolExecutor(os.cpu_count()).map(search, sorted(os.listdir(folder))))
pixels = [corners for corners in findings if corners is not False]
points = [np.float32([[(column, row, 0) for row in range(rows) for column in range(columns)]])] * len(pixels)
size = shapes[0][::-1]
try:
    if model == "pinhole":
        rms, *_ = cv2.calibrateCamera(points, pixels, size, None, None)
    else:
        rms, *_ = cv2.fisheye.calibrate(points, pixels, size, None, None, flags=cv2.CALIB_RECOMPUTE_EXTRINSIC + cv2.CALIB_FIX_SKEW)
    print(f"{rms:.2f}")
except cv2.error:
    print("fails")
