// Package text reads a text file, however it was saved, as UTF-8.
//
// It honours byte-order marks, recognises UTF-16 without one, and reads bytes
// that are not UTF-8 in a Windows code page. A carriage return that stands alone
// becomes a line feed; "\r\n" is kept.
package text

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// MaxLineBytes is the length of the longest line that is read.
const MaxLineBytes = 1 << 20

const blockBytes = 64 << 10

// ErrLongLine is returned for a line longer than [MaxLineBytes].
var ErrLongLine = errors.New("a line is longer than the limit of 1 MiB: this is not a table of text, " +
	"or its line ends were lost")

// CheckEncoding returns an error unless name is empty or names a code page, such as "windows-1250".
func CheckEncoding(name string) error {
	_, err := lookUp(name)
	return err
}

func lookUp(name string) (encoding.Encoding, error) {
	if name == "" {
		return nil, nil
	}
	aliases := strings.NewReplacer(
		"cp932", "shift_jis",
		"cp936", "gbk",
		"cp949", "euc-kr",
		"cp950", "big5",
		"cp874", "windows-874",
	)
	page, err := htmlindex.Get(aliases.Replace(strings.ToLower(name)))
	if err != nil {
		return nil, fmt.Errorf("%q is not an encoding: give a name such as windows-1250, windows-1251 or shift_jis",
			name)
	}
	return page, nil
}

// Reader gives the text of a file as UTF-8.
type Reader struct {
	source   io.Reader
	started  bool
	codePage encoding.Encoding // nil unless the user named one
	notUTF8  bool
	buffer   []byte
	rest     []byte // the part of buffer that has not been given out
	unread   []byte // what Read has left of a block
	err      error
}

// NewReader returns a reader of source. Text that is neither UTF-8 nor UTF-16 is
// read in the named code page, or as Windows-1252 if the name is empty.
func NewReader(source io.Reader, codePage string) *Reader {
	page, err := lookUp(codePage)
	return &Reader{source: source, codePage: page, err: err}
}

// Guessed reports whether any text so far was taken for Windows-1252 for want of a named code page.
func (r *Reader) Guessed() bool { return r.notUTF8 && r.codePage == nil }

// Read implements [io.Reader].
func (r *Reader) Read(p []byte) (int, error) {
	if len(r.unread) == 0 {
		var err error
		if r.unread, err = r.Lines(); err != nil {
			return 0, err
		}
	}
	n := copy(p, r.unread)
	r.unread = r.unread[n:]
	return n, nil
}

// Lines returns the next block of whole lines, which is valid until the next
// call, or io.EOF. Only the file's last line may lack a line end.
func (r *Reader) Lines() ([]byte, error) {
	if !r.started {
		r.started = true
		r.source = unwrapUnicode(r.source)
		r.buffer = make([]byte, blockBytes)
	}
	for {
		end := wholeLines(r.rest)
		if errors.Is(r.err, io.EOF) {
			end = len(r.rest)
		}
		if end > 0 {
			block := r.rest[:end]
			r.rest = r.rest[end:]
			return r.decode(replaceLoneReturns(block))
		}
		if r.err != nil {
			return nil, r.err
		}
		r.fill()
	}
}

func (r *Reader) fill() {
	if len(r.rest) >= MaxLineBytes {
		r.err = ErrLongLine
		return
	}
	if len(r.rest) == len(r.buffer) {
		r.buffer = make([]byte, 2*len(r.buffer))
	}
	n := copy(r.buffer, r.rest)
	for n < len(r.buffer) && r.err == nil {
		var more int
		more, r.err = r.source.Read(r.buffer[n:])
		n += more
	}
	r.rest = r.buffer[:n]
}

// wholeLines returns the length of the lines in data that are known to have ended.
func wholeLines(data []byte) int {
	if end := bytes.LastIndexByte(data, '\n'); end >= 0 || len(data) == 0 {
		return end + 1
	}
	return bytes.LastIndexByte(data[:len(data)-1], '\r') + 1
}

func replaceLoneReturns(block []byte) []byte {
	for rest := block; ; {
		i := bytes.IndexByte(rest, '\r')
		if i < 0 {
			return block
		}
		if i+1 == len(rest) || rest[i+1] != '\n' {
			rest[i] = '\n'
		}
		rest = rest[i+1:]
	}
}

func (r *Reader) decode(block []byte) ([]byte, error) {
	valid := utf8.Valid(block)
	r.notUTF8 = r.notUTF8 || !valid
	if r.notUTF8 && r.codePage != nil {
		return r.codePage.NewDecoder().Bytes(block)
	}
	if valid {
		return block, nil
	}
	// Byte by byte, since a file edited on two systems can hold both encodings.
	decoded := make([]byte, 0, len(block)+len(block)/8)
	for len(block) > 0 {
		letter, size := utf8.DecodeRune(block)
		if letter == utf8.RuneError && size == 1 {
			letter = charmap.Windows1252.DecodeByte(block[0])
		}
		decoded = utf8.AppendRune(decoded, letter)
		block = block[size:]
	}
	return decoded, nil
}

// unwrapUnicode drops a byte-order mark, and turns UTF-16 and UTF-32 into UTF-8.
func unwrapUnicode(source io.Reader) io.Reader {
	buffered := bufio.NewReaderSize(source, 64)
	head, err := buffered.Peek(64)
	var whole io.Reader = buffered
	if err != nil && !errors.Is(err, io.EOF) {
		return io.MultiReader(bytes.NewReader(head), failing{err})
	}
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case starts("\xef\xbb\xbf"):
		_, _ = buffered.Discard(3) // They have been peeked at.
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		whole = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder().Reader(buffered)
	case starts("\xff\xfe"), starts("\xfe\xff"), zerosAt(head, 1):
		whole = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(buffered)
	case zerosAt(head, 0):
		whole = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Reader(buffered)
	}
	return whole
}

// zerosAt reports whether most pairs of bytes have their only zero at the given place, as Latin text has in UTF-16.
func zerosAt(head []byte, place int) bool {
	count := 0
	for i := 0; i+1 < len(head); i += 2 {
		if head[i+place] == 0 && head[i+1-place] != 0 {
			count++
		}
	}
	return count > 1 && count > len(head)/4
}

type failing struct{ err error }

func (f failing) Read([]byte) (int, error) { return 0, f.err }
