// OpenCV's two wide-angle calibrations leave the skew free unless told otherwise. These are only read from files.
import { kannalaBrandt } from './kannala-brandt.ts';
import { mei } from './mei.ts';
import { withSkew } from './with-skew.ts';

/** Source: OpenCV's `cv::fisheye`, whose alpha is skew / fx. */
export const skewedKannalaBrandt = withSkew(kannalaBrandt, 'skewed-kannala-brandt', 'Kannala–Brandt with skew');

/** Source: OpenCV's `cv::omnidir`. */
export const skewedMei = withSkew(mei, 'skewed-mei', 'Mei with skew');
