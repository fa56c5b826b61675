package sulcus.signal;

import sulcus.geometry.Vec3;

/**
 * An MEG sensor's pick-up coil.
 *
 * @param type the coil's number in the FIF standard, which gives its shape
 * @param compensation the grade of reference compensation applied to its samples; 0 for none
 * @param origin its centre in the device frame, in mm
 */
public record Coil(int type, int compensation, Vec3 origin, Vec3 x, Vec3 y, Vec3 normal) {}
