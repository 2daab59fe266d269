"""What all the Python tests need."""

import signal

# Programs inherit the signals that are ignored, as these are under nohup or in a background job.
signal.signal(signal.SIGINT, signal.default_int_handler)
signal.signal(signal.SIGHUP, signal.SIG_DFL)
