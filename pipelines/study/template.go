package study

import (
	"fmt"
	"strings"

	"github.com/actibeam/actibeam/pipelines/study/internal/studyfile"
)

const preamble = `# A study for actibeam. Run it with: runlocal run --study study.yaml --out results
#
# To change a setting, delete the # before it and edit its value. The values shown
# are those in force. Paths are relative to this file. Flags override what is here.
`

// StudyFile returns a study file with every setting and its meaning. Those that
// the protocol already implies are written as comments.
func (s Settings) StudyFile() []byte {
	implied := s.Protocol.Settings()
	implied.Protocol = ""
	defaults := studyfile.List(implied)
	file := []byte(preamble)
	for i, setting := range studyfile.List(s) {
		indent := strings.Repeat("  ", len(setting.Path)-1)
		name := setting.Path[len(setting.Path)-1]
		if len(setting.Path) == 1 {
			file = append(file, '\n')
		}
		if setting.Value != "" && setting.Value == defaults[i].Value {
			name = "#" + name
		}
		file = fmt.Appendf(file, "%s# %s\n%[1]s%[3]s\n",
			indent, setting.Doc, strings.TrimSpace(name+": "+setting.Value))
	}
	return file
}
