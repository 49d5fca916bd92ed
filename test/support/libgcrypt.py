# Encrypts each JSON request on standard input with libgcrypt, which has GCM-SIV and the key wraps over several ciphers.
import ctypes
import json
import sys

gcrypt = ctypes.CDLL("libgcrypt.so.20")
gcrypt.gcry_check_version.restype = ctypes.c_char_p
if not gcrypt.gcry_check_version(b"1.10.0"):
    sys.exit("libgcrypt is older than 1.10")

MODES = {"KW": 7, "KWP": 7, "GCM-SIV": 16}
WITH_PADDING = 16


def call(name, handle, *buffers):
    arguments = [value for buffer in buffers for value in (buffer, ctypes.c_size_t(len(buffer)))]
    if getattr(gcrypt, "gcry_cipher_" + name)(handle, *arguments):
        raise ValueError(name + " failed")


def encrypt(cipher, mode, key, iv, aad, plaintext):
    name = f"{cipher}{8 * len(key)}".upper()
    algorithm = gcrypt.gcry_cipher_map_name(name.encode()) or gcrypt.gcry_cipher_map_name(cipher.encode())
    handle = ctypes.c_void_p()
    if gcrypt.gcry_cipher_open(ctypes.byref(handle), algorithm, MODES[mode], WITH_PADDING if mode == "KWP" else 0):
        raise ValueError("no such cipher and mode")
    call("setkey", handle, key)
    if iv:
        call("setiv", handle, iv)
    if mode != "GCM-SIV":
        wrapped = ctypes.create_string_buffer(8 + -(-len(plaintext) // 8) * 8)
        call("encrypt", handle, wrapped, plaintext)
        return wrapped.raw
    ciphertext, tag = ctypes.create_string_buffer(len(plaintext)), ctypes.create_string_buffer(16)
    call("authenticate", handle, aad)
    call("encrypt", handle, ciphertext, plaintext)
    call("gettag", handle, tag)
    return ciphertext.raw + tag.raw


for line in sys.stdin:
    request = json.loads(line)
    values = [bytes.fromhex(request.get(field, "")) for field in ("key", "iv", "aad", "plaintext")]
    try:
        print(encrypt(request["spec"]["cipher"], request["spec"]["mode"], *values).hex())
    except ValueError as error:
        print(f"!{error}")
