"""Work that Sulcus and a peer both do, from the same files to the same answer."""
