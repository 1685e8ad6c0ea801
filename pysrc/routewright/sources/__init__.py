"""Where instances come from: files, folders and the public sets."""
