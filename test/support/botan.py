# Computes the tag of each JSON request on standard input with Botan's library: its command has no MAC but HMAC.
import ctypes
import json
import sys

botan = ctypes.CDLL("libbotan-2.so.19")

for line in sys.stdin:
    request = json.loads(line)
    key, data = bytes.fromhex(request["key"]), bytes.fromhex(request["data"])
    mac, length = ctypes.c_void_p(), ctypes.c_size_t()
    if botan.botan_mac_init(ctypes.byref(mac), request["name"].encode(), 0):
        print("!no such MAC")
        continue
    botan.botan_mac_output_length(mac, ctypes.byref(length))
    tag = ctypes.create_string_buffer(length.value)
    failed = (
        botan.botan_mac_set_key(mac, key, ctypes.c_size_t(len(key)))
        or botan.botan_mac_update(mac, data, ctypes.c_size_t(len(data)))
        or botan.botan_mac_final(mac, tag)
    )
    print(f"!error {failed}" if failed else tag.raw.hex())
