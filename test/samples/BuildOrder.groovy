// Copy some XML, then run "Xen: Paste XML as Builder Code" below.

