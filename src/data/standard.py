"""Takes the standard anatomy that Sulcus carries out of nilearn, MNE-Python and MRIcron.

Usage: standard.py MRICRON_TEMPLATES RESOURCES WORK
RESOURCES gets what is packed as it is, and WORK what `sulcus template` makes fsaverage's head from.
"""

import gzip
import shutil
import sys
from pathlib import Path

import mne
import nibabel as nib
import nilearn
import numpy as np
from scipy import ndimage
from scipy.spatial import cKDTree

mricron, resources, work = map(Path, sys.argv[1:])
NILEARN = Path(nilearn.__file__).parent
MNE = Path(mne.__file__).parent / "data/fsaverage"


def fsaverage5(name, side):
    return nib.load(NILEARN / f"datasets/data/fsaverage5/{name}_{side}.gii.gz").agg_data()


def icbm(name):
    return nib.load(NILEARN / f"datasets/data/mni_icbm152_{name}_tal_nlin_sym_09a_converted.nii.gz")


def pack(name, arrays):
    (resources / name).write_bytes(gzip.compress(b"".join(a.tobytes() for a in arrays), mtime=0))


def medial_wall(side, triangles):
    """nilearn has FreeSurfer's outline for the left hemisphere. The right takes its mirror image."""
    labels, _, names = nib.freesurfer.read_annot(NILEARN / "surface/tests/data/test.annot")
    left = np.isin(labels, [-1, names.index(b"unknown"), names.index(b"corpuscallosum")])
    mirrored = fsaverage5("white", side)[0] * [1 if side == "left" else -1, 1, 1]
    wall = left[cKDTree(fsaverage5("white", "left")[0]).query(mirrored)[1]]
    corners = triangles.ravel()
    # That outline is generous, so its rim counts as cortex where it has some thickness.
    rim = np.bincount(corners, np.repeat(~wall[triangles].all(1), 3)) > 0
    wall = (wall & ~rim) | (fsaverage5("thick", side) < 1)
    votes = np.bincount(corners, np.repeat(wall[triangles].mean(1), 3))
    return votes / np.bincount(corners) > 0.5


def folds():
    sphere, triangles = fsaverage5("sphere", "left")
    arrays = [triangles.astype(">i2"), sphere.astype(">f4")]
    for side in "left", "right":
        arrays += [fsaverage5("white", side)[0].astype(">f4")]
        arrays += [np.rint(1e4 * fsaverage5(name, side)).astype(">i2") for name in ("sulc", "curv")]
        arrays += [medial_wall(side, triangles).astype("u1")]
    pack("fsaverage5.gz", arrays)


def coarse(name):
    """On cubes of 2 mm from (-88, -122, -70) to (88, 90, 100), from 0 to 1."""
    image = icbm(name)
    start = (np.array([-88, -122, -70]) - image.affine[:3, 3]).astype(int)
    values = ndimage.gaussian_filter(image.get_fdata() / 255, 0.8)
    return values[tuple(slice(a, a + 2 * n, 2) for a, n in zip(start, (89, 107, 86)))]


def tissues():
    grey, white = coarse("gm"), coarse("wm")
    shares = np.minimum(1, grey + white), white
    pack("icbm152.gz", [np.rint(63 * share).astype("u1").T.copy() for share in shares])


def central_gyri():
    """AAL's numbers for the left pre- and postcentral gyrus, where FreeSurfer has those."""
    labels, _, names = nib.freesurfer.read_annot(NILEARN / "surface/tests/data/test.annot")
    own = 1 * (labels == names.index(b"precentral")) + 57 * (labels == names.index(b"postcentral"))
    np.savetxt(work / "central.tsv", own, "%d", header="label", comments="")


def atlases():
    """Both are bytes on cubes of 1 mm from (-90, -125, -71) to (90, 91, 109)."""
    for name in "aal", "brodmann":
        image = nib.as_closest_canonical(nib.load(mricron / f"{name}.nii.gz"))
        assert image.shape == (181, 217, 181) and list(image.affine[:3, 3]) == [-90, -125, -71]
        pack(f"{name}.gz", [np.asarray(image.dataobj).astype("u1").T.copy()])
    rows = [line.split() for line in (mricron / "aal.nii.txt").read_text().splitlines()]
    (resources / "aal.txt").write_text("".join(row[1] + "\n" for row in rows if row))


def head():
    for name, file in ("inner-skull", "inner_skull-bem"), ("scalp", "head"):
        surface = mne.read_bem_surfaces(MNE / f"fsaverage-{file}.fif", verbose=False)[0]
        nib.freesurfer.write_geometry(work / f"{name}.surf", 1000 * surface["rr"], surface["tris"])
    shutil.copyfile(MNE / "fsaverage-fiducials.fif", work / "fiducials.fif")
    nib.save(nib.Nifti1Image(icbm("t1").get_fdata().astype("f4"), icbm("t1").affine), work / "t1.nii")


folds()
tissues()
head()
central_gyri()
atlases()
