package study

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/internal/filenames"
	"github.com/actibeam/actibeam/internal/phrase"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/pipelines/study/internal/files"
	"github.com/actibeam/actibeam/schema"
)

const topicNames = "file_names"

// source is what was used to place an input.
type source struct {
	// row is the input's row in the manifest, or 0.
	row int
	// patterned is true if the pattern gave the participant, and siteFromName if the file's name gave the site.
	patterned, siteFromName bool
}

// placeOf names, for a message, where an input was given its participant, visit and dates.
func (p *planner) placeOf(input schema.Input) string {
	if row := p.sources[input.StudyPath].row; row > 0 {
		return fmt.Sprintf("%s, row %d", p.Settings.Manifest, row)
	}
	return input.StudyPath
}

func checkPattern(written string) error {
	if written == "" {
		return nil
	}
	_, err := filenames.Compile(written)
	return err
}

// applyPattern takes from each file's name what the manifest does not give.
func (p *planner) applyPattern() error {
	if p.Settings.Pattern == "" {
		return nil
	}
	pattern, err := filenames.Compile(p.Settings.Pattern)
	if err != nil {
		return prefixed("pattern", err)
	}
	var misfits []string
	for i := range p.Inputs {
		input := &p.Inputs[i]
		from := p.sources[input.StudyPath]
		name, err := pattern.Match(filepath.ToSlash(input.Path), files.Stem(input.Path))
		if err != nil {
			if from.row == 0 {
				misfits = append(misfits, fmt.Sprintf("%s (%v)", input.StudyPath, err))
			}
			continue
		}
		if from.row == 0 {
			input.ParticipantID = name.ParticipantID
			from.patterned = true
		}
		input.Visit = cmp.Or(input.Visit, name.Visit)
		if input.Site == "" && name.Site != "" && name.Site != schema.UnknownSite {
			input.Site = name.Site
			from.siteFromName = true
		}
		p.sources[input.StudyPath] = from
	}
	p.noticeAll(topicNames, "files that do not fit the pattern "+p.Settings.Pattern+
		" are processed with their names as participants", misfits)
	return nil
}

// recogniseNames reads the names that makers' software and UK Biobank give to
// files, for the inputs that neither the manifest nor a pattern has placed.
// It then gives the study's site to the inputs that still have none.
func (p *planner) recogniseNames() {
	var open []*schema.Input
	var stems []string
	for i := range p.Inputs {
		input := &p.Inputs[i]
		input.Site = cmp.Or(input.Site, p.Settings.Site)
		if p.Settings.Pattern == "" && p.sources[input.StudyPath].row == 0 {
			open = append(open, input)
			stems = append(stems, input.ParticipantID)
		}
	}
	usual := filenames.Recognise(stems)
	for i := range usual {
		if usual[i].Source != "" && p.isListed(stems[i]) {
			return // The study's tables go by the whole names.
		}
	}
	counts := map[string]int{}
	examples := map[string]string{}
	for i, input := range open {
		if usual[i].Source == "" {
			continue
		}
		input.ParticipantID = usual[i].ParticipantID
		input.Visit = usual[i].Visit
		if input.Site == "" && usual[i].Site != schema.UnknownSite {
			input.Site = usual[i].Site
			p.sources[input.StudyPath] = source{siteFromName: true}
		}
		if counts[usual[i].Source]++; counts[usual[i].Source] == 1 {
			examples[usual[i].Source] = describe(*input)
		}
	}
	for _, kind := range slices.Sorted(maps.Keys(counts)) {
		p.notice("", topicNames,
			"files that are named as %s names them are placed by their names (%d in all), so that %s; "+
				"--pattern '{id}' takes each whole name for the participant", kind, counts[kind], examples[kind])
	}
}

// describe says whose an input is.
func describe(input schema.Input) string {
	text := fmt.Sprintf("%s is participant %s", input.StudyPath, input.ParticipantID)
	if input.Visit != "" {
		text += ", visit " + input.Visit
	}
	if input.Site != "" {
		text += ", site " + string(input.Site)
	}
	return text
}

// isListed reports whether any table has an identifier.
func (p *planner) isListed(id string) bool {
	return slices.ContainsFunc(p.listed, func(list tableIDs) bool {
		_, found := slices.BinarySearch(list.ids, id)
		return found
	})
}

// mostComparedHeaders is how many headers a run reads before it starts, to compare their codes with
// the files' names. It reads none in a bucket for this purpose, since each request there is paid for.
const mostComparedHeaders = 200

// compareNamesWithHeaders reads the headers of files that were placed by their names. Where a name says
// which side a wrist is on, and the header whether it is dominant, both are kept. Where the header has
// another code for the participant than the name gives, a notice says so, since `init` takes the header's.
func (p *planner) compareNamesWithHeaders(ctx context.Context) error {
	var chosen []*schema.Input
	byName := func(input *schema.Input) bool {
		from := p.sources[input.StudyPath]
		return from.row == 0 && !from.patterned
	}
	sideOnly := func(input *schema.Input) bool {
		return p.sources[input.StudyPath].siteFromName && input.DominantHand == "" && filenames.SideOf(input.Site) != ""
	}
	compared := 0
	for i := range p.Inputs {
		switch input := &p.Inputs[i]; {
		case input.EpochTable:
		case sideOnly(input):
			chosen = append(chosen, input)
		case byName(input) && compared < mostComparedHeaders && files.IsDeviceFile(input.Path) &&
			!storage.IsRemote(input.Path):
			chosen = append(chosen, input)
			compared++
		}
	}
	headers := make([]Glimpse, len(chosen))
	err := files.ForEach(ctx, len(chosen), func(ctx context.Context, i int) error {
		headers[i], _ = examine(ctx, *chosen[i], p.Settings, false)
		if storage.IsFault(headers[i].Err) {
			return headers[i].Err
		}
		return nil
	})
	var named []schema.Input
	var codes []string
	for i, input := range chosen {
		if sideOnly(input) {
			input.DominantHand = filenames.DominantHand(filenames.SideOf(input.Site), headers[i].Header.Site)
		}
		if byName(input) {
			named = append(named, *input)
			codes = append(codes, headers[i].Header.SubjectCode)
		}
	}
	p.noticeOtherCodes(named, codes)
	return err
}

// compareAllCodes compares every name with its header, in a study that has only the names to go by.
func (p *planner) compareAllCodes(inputs []schema.Input, headers []Glimpse) {
	if p.Settings.Manifest != "" || p.Settings.Pattern != "" {
		return
	}
	codes := make([]string, len(headers))
	for i := range headers {
		codes[i] = headers[i].Header.SubjectCode
	}
	p.noticeOtherCodes(inputs, codes)
}

// otherCodesNotice starts the notice of [planner.noticeOtherCodes].
const otherCodesNotice = "participants are taken from the files' names, but the header has another code"

// noticeOtherCodes names the inputs whose participant is not the code in
// their header. It replaces any earlier such notice.
func (p *planner) noticeOtherCodes(inputs []schema.Input, codes []string) {
	var differing []string
	for i, input := range inputs {
		if codes[i] != "" && codes[i] != input.ParticipantID {
			differing = append(differing, fmt.Sprintf("%s is participant %s but its header says %s",
				input.StudyPath, input.ParticipantID, codes[i]))
		}
	}
	if len(differing) == 0 {
		return
	}
	p.Notices = slices.DeleteFunc(p.Notices, func(n schema.Notice) bool {
		return strings.HasPrefix(n.Message, otherCodesNotice)
	})
	p.notice("", topicNames, "%s in %d of the %d files that were compared: %s; runlocal init writes a manifest "+
		"with the headers' codes, and --pattern takes a part of each name",
		otherCodesNotice, len(differing), len(inputs), phrase.FirstFew(differing, mostNamedFiles))
}
