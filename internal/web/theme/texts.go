package theme

// Texts are the words of the pages. texts/en.yaml shows each.
type Texts struct {
	SiteName           string `key:"site_name"`
	Language           string `key:"language"`
	Accessibility      string `key:"accessibility"`
	Privacy            string `key:"privacy"`
	OperatedBy         string `key:"operated_by"`
	LoggingInTo        string `key:"logging_in_to"`
	SigningFor         string `key:"signing_for"`
	MessageFromService string `key:"message_from_service"`
	Cancel             string `key:"cancel"`
	ReturnToService    string `key:"return_to_service"`

	ChooseTitle       string `key:"choose_title"`
	ChooseLead        string `key:"choose_lead"`
	ChooseLeadSigning string `key:"choose_lead_signing"`
	Ping              string `key:"ping"`
	Search            string `key:"search"`
	NoMatch           string `key:"no_match"`
	LastUsed          string `key:"last_used"`
	NoCountries       string `key:"no_countries"`
	Declined          string `key:"declined"`
	FellShort         string `key:"fell_short"`
	GaveUp            string `key:"gave_up"`
	Pending           string `key:"pending"`
	LevelTooLow       string `key:"level_too_low"`
	NotServed         string `key:"not_served"`
	OutOfOrder        string `key:"out_of_order"`
	TestCountry       string `key:"test_country"`

	RegisterIn       string `key:"register_in"`
	ProviderTitle    string `key:"provider_title"`
	ProviderLead     string `key:"provider_lead"`
	ProviderLogIn    string `key:"provider_log_in"`
	ProviderRegister string `key:"provider_register"`
	OtherCountry     string `key:"other_country"`

	MethodTitle        string `key:"method_title"`
	MethodLead         string `key:"method_lead"`
	MethodEID          string `key:"method_eid"`
	MethodWallet       string `key:"method_wallet"`
	WalletWarning      string `key:"wallet_warning"`
	WalletTitle        string `key:"wallet_title"`
	WalletLead         string `key:"wallet_lead"`
	WalletOpen         string `key:"wallet_open"`
	WalletSameDevice   string `key:"wallet_same_device"`
	WalletRetry        string `key:"wallet_retry"`
	WalletOtherWay     string `key:"wallet_other_way"`
	WalletDeclined     string `key:"wallet_declined"`
	WalletNoNumber     string `key:"wallet_no_number"`
	WalletIncomplete   string `key:"wallet_incomplete"`
	WalletOtherCountry string `key:"wallet_other_country"`
	WalletRevoked      string `key:"wallet_revoked"`
	WalletUnchecked    string `key:"wallet_unchecked"`

	IdentifiedAs    string `key:"identified_as"`
	ConsentTitle    string `key:"consent_title"`
	ConsentLead     string `key:"consent_lead"`
	ConsentOptional string `key:"consent_optional"`
	ConsentRequired string `key:"consent_required"`
	ConsentAccept   string `key:"consent_accept"`
	ConsentDecline  string `key:"consent_decline"`

	NumberTitle    string `key:"number_title"`
	NumberLead     string `key:"number_lead"`
	NumberLabel    string `key:"number_label"`
	NumberAccept   string `key:"number_accept"`
	NumberDecline  string `key:"number_decline"`
	NotANumber     string `key:"not_a_number"`
	NumberNotBound string `key:"number_not_bound"`

	AttributeTitle   string `key:"attribute_title"`
	AttributeLead    string `key:"attribute_lead"`
	AttributeDecline string `key:"attribute_decline"`

	SignTitle         string `key:"sign_title"`
	SignLead          string `key:"sign_lead"`
	SignLeadNoMessage string `key:"sign_lead_no_message"`
	SignDocuments     string `key:"sign_documents"`
	SignAccept        string `key:"sign_accept"`
	SignDecline       string `key:"sign_decline"`

	ToCountry    string `key:"to_country"`
	ToService    string `key:"to_service"`
	HandOverLead string `key:"hand_over_lead"`
	Continue     string `key:"continue"`

	BadRequestTitle     string `key:"bad_request_title"`
	BadRequestAdvice    string `key:"bad_request_advice"`
	NoLoginTitle        string `key:"no_login_title"`
	NoLoginAdvice       string `key:"no_login_advice"`
	FailedTitle         string `key:"failed_title"`
	FailedSigningTitle  string `key:"failed_signing_title"`
	FailedAdvice        string `key:"failed_advice"`
	AnotherPersonAdvice string `key:"another_person_advice"`
	NotIdentifiedAdvice string `key:"not_identified_advice"`
	NotSharedAdvice     string `key:"not_shared_advice"`
	LevelAdvice         string `key:"level_advice"`
	CountryAdvice       string `key:"country_advice"`
	NoMatchAdvice       string `key:"no_match_advice"`
	NumberAdvice        string `key:"number_advice"`
	UnavailableTitle    string `key:"unavailable_title"`
	UnavailableAdvice   string `key:"unavailable_advice"`
	NotFoundTitle       string `key:"not_found_title"`
	NotFoundAdvice      string `key:"not_found_advice"`
	ContactService      string `key:"contact_service"`
	ContactOperator     string `key:"contact_operator"`
	Details             string `key:"details"`
	Reference           string `key:"reference"`
}
