"""tqdm's bar, with a lock for threads alone. Its own lock, for processes, makes Python 3.14 start a helper process."""

import threading

from tqdm import tqdm


class Bar(tqdm):
    pass


Bar.set_lock(threading.RLock())
