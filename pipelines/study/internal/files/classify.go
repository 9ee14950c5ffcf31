package files

import (
	"context"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/codecs"
	"github.com/actibeam/actibeam/codecs/epochtable"
	"github.com/actibeam/actibeam/internal/storage"
)

func setOf(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

var (
	// A file with one of these is a stray without being opened.
	documentExtensions = setOf(`.md .pdf .doc .docx .rtf .odt .ppt .pptx .html .htm .yaml .yml .json .xml .ini
		.log .db .lnk .url .png .jpg .jpeg .gif .svg .r .rmd .rdata .rds .py .ipynb .sql .sh .bat .do .sas .sps
		.md5 .sha256 .bak .tmp`)
	// A file with one of these is named when it is passed over, since it may have been meant as an input.
	dataExtensions = setOf(".csv .tsv .parquet .arrow .feather .xlsx .xls .zip .wav .dat .part .crdownload")
)

type verdict uint8

const (
	recording verdict = iota
	epochTable
	stray
	doubtfulStray
)

// Readers holds the settings by which tables of samples and of epochs are recognised.
type Readers struct {
	Samples codecs.Options
	Epochs  epochtable.Options
}

// Classify marks the tables of epochs and drops the strays. own lists the study's
// own tables. Only files whose names do not settle the matter are opened.
func (s *Set) Classify(ctx context.Context, own []string, readers Readers) error {
	files := s.Files()
	verdicts := make([]verdict, len(files))
	err := ForEach(ctx, len(files), func(ctx context.Context, i int) (err error) {
		if path := files[i].Path; slices.Contains(own, path) {
			verdicts[i] = stray
			return nil
		}
		verdicts[i], err = judge(ctx, files[i], readers)
		return err
	})
	for i, file := range files {
		file.EpochTable = verdicts[i] == epochTable
		if verdicts[i] >= stray {
			delete(s.byPath, file.Path)
			s.strays[file.Path] = verdicts[i] == doubtfulStray
		}
	}
	return err
}

func judge(ctx context.Context, file *File, readers Readers) (verdict, error) {
	_, ext := split(file.Path)
	switch {
	case !file.Named && (IsHidden(file.Root, file.Path) || documentExtensions[ext]):
		return stray, nil
	case codecs.IsDeviceExtension(ext):
		return recording, nil
	}
	found, err := look(ctx, file, readers)
	switch {
	case storage.IsFault(err):
		return recording, err
	case found != stray:
		return found, nil
	case file.Named, err != nil && dataExtensions[ext]: // It fails later, as a row that says why.
		return recording, nil
	case dataExtensions[ext]:
		return doubtfulStray, nil
	}
	return stray, nil
}

// look tells what a file is from its first bytes, and notes what its columns show.
func look(ctx context.Context, file *File, readers Readers) (verdict, error) {
	content, err := storage.Open(ctx, file.Path)
	if err != nil {
		return stray, err
	}
	defer content.Close()
	found := stray
	if outline, isEpochTable := epochtable.ReadOutline(content, content.Size(), readers.Epochs); isEpochTable {
		found = epochTable
		file.Notices = outline.Notices
	} else {
		var isRaw bool
		if isRaw, err = codecs.Sniff(content, content.Size(), readers.Samples); isRaw {
			found = recording
			file.Notices = codecs.ColumnNotices(content, content.Size(), readers.Samples)
		}
	}
	if fault := content.Fault(); fault != nil {
		return stray, fault
	}
	return found, err
}
