"""Fernet's and Ansible's side of frameworks-live.slow.test.ts."""
import base64
import hashlib
import json
import sys

from ansible.parsing.vault import VaultLib, VaultSecret
from cryptography.fernet import Fernet


def fernet(recipe, secret, plaintext, ours):
    kdf = recipe.get("kdf")
    if kdf == "pbkdf2":
        salt = bytes.fromhex(recipe["salt"])
        secret = hashlib.pbkdf2_hmac(recipe.get("digest", "sha256"), secret, salt, recipe["iterations"], 32)
    elif kdf:
        digest = hashlib.new(kdf.removesuffix("-hex"), secret)
        secret = digest.hexdigest().encode() if kdf.endswith("-hex") else digest.digest()
    cipher = Fernet(base64.urlsafe_b64encode(secret) if kdf else secret)
    return cipher.encrypt(plaintext), cipher.decrypt(ours, ttl=600)


def vault(recipe, secret, plaintext, ours):
    label = recipe.get("vaultId", "default")
    library = VaultLib([(label, VaultSecret(secret))])
    return library.encrypt(plaintext, vault_id=label), library.decrypt(ours)


for line in sys.stdin:
    text, *fields = line.rstrip("\n").split("\t")
    recipe = json.loads(text)
    answers = (fernet if recipe["format"] == "fernet" else vault)(recipe, *map(bytes.fromhex, fields))
    print("\t".join(answer.hex() for answer in answers))
