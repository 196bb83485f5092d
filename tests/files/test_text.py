"""Bytes become the text that was meant, or an error that names the cause."""

import codecs
from pathlib import Path

import pytest

from ccrp_tui.errors import InputError
from ccrp_tui.files.text import decode, read_bytes
from ccrp_tui.model.limits import MOST_BYTES

TEXT = 'name = "Köln"\nroute = "Curaçao"\n'


def decoded(data):
    notes = []
    return decode(data, Path("f"), notes.append), notes


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_unicode_needs_no_guess(encoding, line_end):
    assert decoded(TEXT.replace("\n", line_end).encode(encoding)) == (TEXT, [])


@pytest.mark.parametrize(
    ("word", "encoding"),
    [
        ("Köln Süd", "cp1252"),
        ("België \u2013 Curaçao", "cp1252"),
        ("Köln Süd", "cp850"),
        ("Köln Süd", "mac_roman"),
        ("Москва Курская", "cp1251"),
        ("東京から大阪まで", "cp932"),
    ],
)
def test_a_code_page_is_guessed_aloud(word, encoding):
    text, (note,) = decoded(f"id,route\n1,{word}\n".encode(encoding))
    assert text == f"id,route\n1,{word}\n"
    assert "line 2" in note
    assert word.split()[0] in note


@pytest.mark.parametrize("mark", [b"", codecs.BOM_UTF8])
def test_a_stray_byte_does_not_garble_the_rest(mark):
    with pytest.raises(InputError, match=r"line 3.*UTF-8"):
        decoded(mark + TEXT.encode() + b'stock = "\xe9"\n')


def test_a_code_fence_goes_and_lines_keep_their_numbers():
    assert decoded(f"```toml\n{TEXT}```\n".encode())[0] == "\n" + TEXT


def test_a_binary_file_is_named_as_such():
    with pytest.raises(InputError, match="not a text file"):
        decoded(b"%PDF-1.7\n")


def test_a_file_past_the_limit_is_refused(tmp_path):
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(MOST_BYTES + 1)
    with pytest.raises(InputError, match="larger than 20 MB"):
        read_bytes(tmp_path / "huge")


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("gbk", "周杰 黄勇 刘洋 王伟"),
        ("cp932", "佐藤太郎 高橋健"),
        ("cp949", "김민준 이서연"),
    ],
)
def test_a_short_list_of_east_asian_names_is_read_in_its_own_code_page(page, names):
    text, notes = "\n".join(["name", *names.split()]), []
    assert decode(text.encode(page), Path("members.csv"), notes.append) == text
    assert f'was read as {page}, which gives "{names.split()[0]}"' in notes[0]
