package web

import (
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"path"
	"strings"
	"testing/fstest"

	"github.com/fuelplan/fuelplan/internal/input/dayfile"
	"github.com/fuelplan/fuelplan/internal/input/importer"
	"github.com/fuelplan/fuelplan/store"
)

// uploadLimit is the most bytes of a file. `fuelplan import` takes larger ones.
const uploadLimit = 4 << 20

var errTooLarge = statusError{
	http.StatusRequestEntityTooLarge, "That is too large",
	fmt.Sprintf("nothing was changed. A file may have %d MB, and any other form %d kB; `fuelplan import` reads larger files", uploadLimit>>20, formLimit>>10),
}

// uploadPage shows what a file would change. It carries the file in its form, so
// that the server keeps nothing until the dispatcher confirms.
type uploadPage struct {
	datedPage
	Name, Content string
	Form          *form
	// Result is nil, and Fault says why, if the file cannot be imported.
	Result *importer.Result
	Fault  string
	// Touched counts the rows that would change, and Digest stands for the changes that are shown.
	Touched int64
	Digest  string
}

// upload shows what a spreadsheet would change, and imports it once those very changes are confirmed.
func (s *site) upload(w http.ResponseWriter, r *http.Request) error {
	f, err := readPost(w, r, int64(base64.StdEncoding.EncodedLen(uploadLimit))+formLimit)
	if err != nil {
		return err
	}
	name, content, err := uploadedFile(r, f)
	if err != nil {
		return err
	}
	head, err := s.datedPage(r, f, "Upload for ", "orders")
	if err != nil {
		return err
	}
	page := uploadPage{datedPage: head, Name: name, Content: base64.StdEncoding.EncodeToString(content), Form: f}
	request := importer.Request{
		FS: fstest.MapFS{name: {Data: content}}, Paths: []string{name}, Reading: s.Reading,
		DryRun: true, Replace: f.Get("others") == "replace", Add: f.Get("others") == "add",
	}
	request.Reading.Date = page.Date
	request.Reading.Encoding, request.Reading.Decimal, request.Reading.DateOrder = f.Get("encoding"), f.Get("decimal"), f.Get("date_order")
	if err := s.runImport(r, request, &page); err != nil {
		return err
	}
	if page.Result != nil && f.Has("confirm") {
		if f.Get("confirm") != page.Digest {
			return s.render(w, withRefusal(r, errors.New("the changes are no longer those that you saw, so nothing was imported: look at them again")), "upload page", page)
		}
		request.DryRun = false
		if err := s.runImport(r, request, &page); err != nil {
			return err
		}
	}
	switch {
	case page.Result == nil:
		return s.renderAs(w, r, http.StatusUnprocessableEntity, "upload page", page)
	case request.DryRun:
		return s.render(w, r, "upload page", page)
	}
	done, err := s.store.RecordUpload(r.Context(), page.Day, describeImport(name, page.Result), visitorOf(r).Name)
	if err == nil {
		redirectDone(w, r, link(page.Path, "region", page.Region), done)
	}
	return err
}

// uploadedFile is the file that was chosen or, from the second page on, the one that the form carries.
func uploadedFile(r *http.Request, f *form) (name string, content []byte, err error) {
	if file, header, missing := r.FormFile("file"); missing == nil {
		defer file.Close()
		name = header.Filename
		content, err = io.ReadAll(file)
	} else {
		name = f.Get("name")
		content, err = base64.StdEncoding.DecodeString(f.Get("content"))
	}
	name = path.Base(strings.ReplaceAll(name, `\`, "/"))
	switch {
	case len(content) > uploadLimit:
		return "", nil, errTooLarge
	case err != nil || name == "." || !fs.ValidPath(name) || strings.ContainsRune(name, 0):
		return "", nil, store.Refusal("choose a CSV or XLSX file to upload")
	}
	return name, content, nil
}

// runImport puts what is wrong with the file on the page, and returns only what is wrong with the server.
func (s *site) runImport(r *http.Request, request importer.Request, page *uploadPage) (err error) {
	page.Result, err = importer.Import(r.Context(), s.store, request)
	if _, bad := errors.AsType[dayfile.Faults](err); bad || errors.Is(err, store.ErrImportRefused) {
		page.Fault = err.Error()
		return nil
	} else if err != nil {
		return err
	}
	page.Digest, page.Touched = fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, page.Result.Changes))), 0
	for _, c := range page.Result.Changes {
		page.Touched += c.Added + c.Changed + c.Removed
	}
	return nil
}

func describeImport(name string, result *importer.Result) string {
	var tables []string
	for _, c := range result.Changes {
		tables = append(tables, fmt.Sprintf("%s: %d added, %d changed, %d removed", c.Table, c.Added, c.Changed, c.Removed))
	}
	return fmt.Sprintf("the file %s is imported (%s)", name, strings.Join(tables, "; "))
}
