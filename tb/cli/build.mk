# What the tests of the command, its pages and its packages use.
APT_PACKAGES += chromium cmake dpkg-dev groff-base
